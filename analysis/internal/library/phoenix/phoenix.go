// Package phoenix models Phoenix and LiveView.
package phoenix

import "mapls/analysis/internal/library"

var liveView = library.Use{Imports: "Phoenix.Component Phoenix.LiveView", Renders: "render/1"}

func init() {
	library.Register(library.Model{
		Namespaces:      "Phoenix",
		TemplateSigils:  "H L E e F",
		TemplateLoaders: "embed_templates compile_all",
		Modules: []library.Module{
			{
				Name: "Phoenix.Controller",
				Functions: `render json text html redirect put_flash clear_flash fetch_flash get_flash put_view put_layout
		put_root_layout put_format get_format send_download current_path current_url action_name controller_module
		view_module get_csrf_token delete_csrf_token put_secure_browser_headers accepts endpoint_module router_module`,
				Use: library.Use{Imports: "Plug.Conn Phoenix.Controller"},
			},
			{
				Name: "Phoenix.Component",
				Functions: `assign assign_new update changed? to_form assigns_to_attributes live_flash upload_errors
		used_input?`,
				Declarations: map[string]library.Declaration{"attr": {Supplies: attribute}, "slot": {Supplies: slot}},
				Use:          library.Use{Imports: "Phoenix.Component"},
			},
			{
				Name: "Phoenix.LiveView",
				Functions: `put_flash clear_flash push_event push_navigate push_patch push_redirect redirect connected?
		get_connect_params get_connect_info send_update send_update_after stream stream_insert stream_delete
		stream_delete_by_dom_id stream_configure stream_async allow_upload disallow_upload cancel_upload
		consume_uploaded_entries consume_uploaded_entry uploaded_entries attach_hook detach_hook assign_async
		start_async cancel_async put_private transport_pid static_changed?`,
				Use: liveView,
			},
			{
				Name:      "Phoenix.Channel",
				Functions: "broadcast broadcast! broadcast_from broadcast_from! push reply socket_ref",
				Use:       library.Use{Imports: "Phoenix.Channel Phoenix.Socket"},
			},
			{
				Name:      "Phoenix.Socket",
				Functions: "assign",
				Use:       library.Use{Imports: "Phoenix.Socket"},
			},
			{
				Name:      "Phoenix.HTML",
				Functions: "raw html_escape safe_to_string",
			},
			{
				Name: "Phoenix.ConnTest",
				Functions: `build_conn get post put patch delete head options json_response html_response text_response
		response redirected_to recycle init_test_session put_req_cookie`,
			},
			{
				Name: "Phoenix.LiveViewTest",
				Functions: `live render element has_element? form render_click render_submit render_change render_hook
		render_component render_async assert_patch assert_redirect`,
			},
			{Name: "Phoenix.Endpoint", Use: library.Use{Imports: "Plug.Conn"}},
			{Name: "Phoenix.LiveComponent", Use: liveView},
			{Name: "Phoenix.VerifiedRoutes"},
			// A view's first clause makes a map of a keyword list, and its last ones render templates.
			{Name: "Phoenix.View", Use: library.Use{Clauses: "render/2", Renders: "render/1"}},
		},
	})
}
