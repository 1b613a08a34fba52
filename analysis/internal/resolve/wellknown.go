package resolve

import (
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
)

// wellKnown lists functions, and macros that evaluate their arguments as
// functions do, whose source is seldom at hand. Knowing them lets their
// arguments be checked.
var wellKnown = byModule(func(words string) map[names.Name]bool { return declare.Words("", words) }, map[string]string{
	"Bitwise":         "band bor bxor bnot bsl bsr",
	"Inspect.Algebra": "break color concat container_doc empty flex_break flex_glue force_unfit glue group line nest space string to_doc",
	"Mix.Generator":   "copy_file copy_template create_directory create_file",
	"Integer":         "is_even is_odd",
	"Logger": `debug info notice warning warn error critical alert emergency log bare_log metadata level configure
		flush reset_metadata`,
	"Plug.Conn": `assign merge_assigns put_private merge_private put_status send_resp resp send_file send_chunked chunk
		halt get_req_header put_req_header delete_req_header get_resp_header put_resp_header delete_resp_header
		merge_resp_headers prepend_resp_headers update_resp_header put_resp_content_type fetch_query_params read_body
		fetch_cookies put_resp_cookie delete_resp_cookie fetch_session get_session put_session delete_session
		clear_session configure_session register_before_send request_url get_peer_data get_http_protocol inform
		upgrade_adapter`,
	"Plug.Test": "conn init_test_session put_req_cookie recycle_cookies",
	"Phoenix.Controller": `render json text html redirect put_flash clear_flash fetch_flash get_flash put_view put_layout
		put_root_layout put_format get_format send_download current_path current_url action_name controller_module
		view_module get_csrf_token delete_csrf_token put_secure_browser_headers accepts endpoint_module router_module`,
	"Phoenix.Component": `assign assign_new update changed? to_form assigns_to_attributes live_flash upload_errors
		used_input?`,
	"Phoenix.LiveView": `put_flash clear_flash push_event push_navigate push_patch push_redirect redirect connected?
		get_connect_params get_connect_info send_update send_update_after stream stream_insert stream_delete
		stream_delete_by_dom_id stream_configure stream_async allow_upload disallow_upload cancel_upload
		consume_uploaded_entries consume_uploaded_entry uploaded_entries attach_hook detach_hook assign_async
		start_async cancel_async put_private transport_pid static_changed?`,
	"Phoenix.Channel": "broadcast broadcast! broadcast_from broadcast_from! push reply socket_ref",
	"Phoenix.Socket":  "assign",
	"Phoenix.HTML":    "raw html_escape safe_to_string",
	"Phoenix.ConnTest": `build_conn get post put patch delete head options json_response html_response text_response
		response redirected_to recycle init_test_session put_req_cookie`,
	"Phoenix.LiveViewTest": `live render element has_element? form render_click render_submit render_change render_hook
		render_component render_async assert_patch assert_redirect`,
	"Ecto": "assoc build_assoc assoc_loaded? get_meta put_meta primary_key primary_key!",
	"Ecto.Changeset": `cast change cast_assoc cast_embed put_assoc put_embed put_change force_change delete_change
		update_change get_change fetch_change fetch_change! get_field fetch_field fetch_field! get_assoc get_embed
		changed? add_error apply_changes apply_action apply_action! merge traverse_errors prepare_changes
		optimistic_lock validate_required validate_length validate_format validate_inclusion validate_exclusion
		validate_subset validate_number validate_change validate_confirmation validate_acceptance
		unsafe_validate_unique unique_constraint foreign_key_constraint assoc_constraint no_assoc_constraint
		check_constraint exclusion_constraint`,
	"ExUnit.Assertions": `assert_raise assert_in_delta refute_in_delta flunk`,
	"ExUnit.Callbacks":  "on_exit start_supervised start_supervised! start_link_supervised! stop_supervised stop_supervised!",
	"ExUnit.CaptureIO":  "capture_io with_io",
	"ExUnit.CaptureLog": "capture_log with_log",
})

// wellKnownUses lists what using a module imports, for when its source is missing.
var wellKnownUses = byModule(moduleList, map[string]string{
	"Bitwise":               "Bitwise",
	"ExUnit.Case":           "ExUnit.Assertions ExUnit.Callbacks",
	"ExUnit.CaseTemplate":   "ExUnit.Assertions ExUnit.Callbacks",
	"Plug.Builder":          "Plug.Conn",
	"Plug.Router":           "Plug.Conn",
	"Plug.Test":             "Plug.Conn Plug.Test",
	"Phoenix.Channel":       "Phoenix.Channel Phoenix.Socket",
	"Phoenix.Component":     "Phoenix.Component",
	"Phoenix.Controller":    "Plug.Conn Phoenix.Controller",
	"Phoenix.Endpoint":      "Plug.Conn",
	"Phoenix.LiveComponent": "Phoenix.Component Phoenix.LiveView",
	"Phoenix.LiveView":      "Phoenix.Component Phoenix.LiveView",
	"Phoenix.Socket":        "Phoenix.Socket",
})

// wellKnownRoots start the names of modules that are likely to exist unseen.
var wellKnownRoots = declare.Words("", `Calendar Code Config Decimal DynamicSupervisor Ecto EEx ExUnit File IEx IO Inspect
	Jason JSON Logger Macro Mix Module Phoenix Plug Port Protocol Registry Supervisor Task`)

func isWellKnown(module, name names.Name) bool { return wellKnown[module][name] }

func byModule[T any](parse func(string) T, table map[string]string) map[names.Name]T {
	parsed := make(map[names.Name]T, len(table))
	for module, words := range table {
		parsed[names.Module(module)] = parse(words)
	}
	return parsed
}

func moduleList(aliases string) (modules []names.Name) {
	for alias := range strings.FieldsSeq(aliases) {
		modules = append(modules, names.Module(alias))
	}
	return modules
}
