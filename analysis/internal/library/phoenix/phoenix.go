// Package phoenix models Phoenix and LiveView: HEEx, and the ways of assigns into templates.
package phoenix

import (
	_ "embed" // for the structs
	"maps"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/eex"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

//go:embed phoenix.exm
var source string

var (
	moduleController    = names.Module("Phoenix.Controller")
	moduleLiveComponent = names.Module("Phoenix.LiveComponent")
	moduleMarkup        = names.Module("Phoenix.HEEx")
	moduleNoAssigns     = names.Module("Phoenix.LiveView.Socket.AssignsNotInSocket")
	moduleRendered      = names.Module("Phoenix.LiveView.Rendered")
	moduleRouter        = names.Module("Phoenix.Router")
	moduleSocket        = names.Module("Phoenix.LiveView.Socket")
)

func init() {
	syntax.RegisterMarkup(syntax.Markup{Sigils: "H", Extensions: ".heex", Comment: eex.Comment, Expand: expand})
	library.Register(library.Model{
		Source: source, Namespaces: "Phoenix", Edition: edition,
		UnreadSigils: "e F LVN", TemplateLoaders: "compile_all", ThreadRules: with(assignRules(), socketRules()),
		Modules: append(append(webModules(), liveModules()...), otherModules...),
	})
}

func with(rules ...library.Rules) library.Rules {
	all := library.Rules{}
	for _, more := range rules {
		maps.Copy(all, more)
	}
	return all
}

func webModules() []library.Module {
	embeds := map[string]library.Embeds{"embed_templates": embedTemplates}
	mail := func(name, function string) library.Module {
		rules := library.Rules{function: renderMail(names.Module(name)), "assign": plug.Assign}
		return library.Module{Name: name, Rules: rules, Use: library.Use{Imports: name, Rules: rules, Embeds: mailTemplates, Callback: componentCallback}}
	}
	return []library.Module{
		{
			Name: "Phoenix.Controller",
			Functions: `get_flash get_format current_path current_url action_name controller_module view_module view_template
			get_csrf_token delete_csrf_token endpoint_module router_module`,
			Rules: library.Rules{
				"render": {Function: renderCall}, "assign": plug.Assign,
				"redirect": {Function: redirectConn},
				`json text html put_flash clear_flash merge_flash fetch_flash put_view put_new_view put_layout put_new_layout
				put_root_layout put_format send_download put_secure_browser_headers protect_from_forgery accepts scrub_params
				put_router_url put_static_url allow_jsonp`: plug.KeepsAssigns(plug.Conn),
			},
			Use: library.Use{Imports: "Plug.Conn Phoenix.Controller Phoenix.Controller.Pipeline", Callback: controllerCallback},
		},
		{Name: "Phoenix.Controller.Pipeline", Macros: "action_fallback", Rules: library.Rules{"plug": plug.Statement}},
		{Name: "Phoenix.Endpoint", Use: library.Use{Imports: "Plug.Conn Plug.Builder"}},
		{Name: "Phoenix.Router", Rules: library.Rules{routerMacros: route}, Use: library.Use{Imports: "Phoenix.Router Plug.Conn Phoenix.Controller"}},
		{
			Name: "Phoenix.View",
			Rules: library.Rules{
				"render": {Function: renderCall},
				"render_existing render_to_string render_to_iodata render_layout": {Function: renderNamed},
				"render_many": renderItems(func(c library.Checker, all *types.Type) *types.Type { return c.Types().Enumerate(all) }),
				"render_one":  renderItems(func(c library.Checker, one *types.Type) *types.Type { return c.Types().Subtract(one, types.Nil) }),
			},
			// A view's first clause makes a map of a keyword list, and its last ones render templates.
			Use: library.Use{
				Imports: "Phoenix.View", Clauses: "render/2", Embeds: viewTemplates, Callback: componentCallback,
				Rules: library.Rules{"render": {Function: renderCall, Wraps: true}, "render_template": {Function: renderTemplate}},
			},
		},
		{Name: "Phoenix.Template", Embeds: embeds, Rules: library.Rules{"render render_to_string render_to_iodata": {Function: renderFormat}}},
		mail("Phoenix.Swoosh", "render_body"),
		mail("Bamboo.Phoenix", "render"),
		{Name: "Phoenix.HTML", Functions: "raw html_escape safe_to_string", Use: library.Use{Imports: "Phoenix.HTML Phoenix.HTML.Form"}},
		{Name: "Phoenix.HTML.Form", Carrier: true, Index: formField, Rules: formRules},
		{Name: "PhoenixHTMLHelpers", Use: library.Use{Imports: "PhoenixHTMLHelpers.Form"}},
		{Name: "PhoenixHTMLHelpers.Form", Rules: formRules},
	}
}

func liveModules() []library.Module {
	unknown := library.Rule{Function: func(library.Checker, syntax.Node, []*types.Type) *types.Type { return types.Dynamic }}
	// These were in Phoenix.LiveView.Helpers until 0.17.
	components := library.Rules{
		"render_slot render_block": {Function: renderSlot}, "live_component": {Function: liveComponent}, "live_render": {Function: liveRender},
		"form": {Function: formTag}, "inputs_for": {Function: inputsForTag}, "async_result": {Function: asyncResult},
		"link focus_wrap live_title live_file_input live_img_preview dynamic_tag intersperse portal": unknown,
	}
	const imports = "Phoenix.Component Phoenix.LiveView"
	return []library.Module{
		{Name: "Phoenix.HEEx", Rules: library.Rules{"template": {Macro: template}, "tag": {Macro: tag}, "event": {Macro: sendEvent}}},
		{
			Name: "Phoenix.Component", Functions: "changed? assigns_to_attributes live_flash upload_errors used_input?",
			Rules:        with(assignRules(), components, library.Rules{"to_form": {Function: toForm}}),
			Declarations: map[string]library.Declaration{"attr": {Supplies: declareAttribute}, "slot": {Supplies: declareSlot}},
			Embeds:       map[string]library.Embeds{"embed_templates": embedTemplates},
			Use:          library.Use{Imports: "Phoenix.Component", Callback: componentCallback},
		},
		{Name: "Phoenix.LiveView.Helpers", Rules: components},
		{
			Name: "Phoenix.LiveView",
			Functions: `connected? get_connect_params get_connect_info consume_uploaded_entries consume_uploaded_entry
			uploaded_entries transport_pid static_changed?`,
			Rules: with(assignRules(), socketRules(), library.Rules{
				"on_mount":                      onMount,
				"send_update send_update_after": {Function: sendTo(updatesOf)}, "redirect push_navigate push_redirect": {Function: redirect},
				`put_flash clear_flash push_event push_patch stream_delete stream_delete_by_dom_id stream_configure disallow_upload
				cancel_upload attach_hook detach_hook start_async cancel_async put_private render_with`: plug.KeepsAssigns(moduleSocket),
			}),
			Use: library.Use{Imports: imports, Embeds: colocated, Callback: liveViewCallbacks},
		},
		{Name: "Phoenix.LiveComponent", Use: library.Use{Imports: imports, Embeds: colocated, Callback: liveComponentCallbacks}},
		{Name: "Phoenix.LiveView.Controller", Rules: library.Rules{"live_render": {Function: liveRender}}},
		{Name: "Phoenix.LiveView.JS", Rules: library.Rules{"push": {Function: push}}},
		{Name: "Phoenix.LiveView.Rendered", Carrier: true},
		{Name: "Phoenix.LiveView.Router", Functions: "fetch_live_flash", Rules: library.Rules{"live live_session": route}},
		{Name: "Phoenix.LiveView.Utils", Rules: assignRules()},
		{Name: "Phoenix.LiveView.Socket", Holder: true},
	}
}

var otherModules = []library.Module{
	{
		Name:      "Phoenix.Channel",
		Functions: "broadcast broadcast! broadcast_from broadcast_from! push reply socket_ref",
		Use:       library.Use{Imports: "Phoenix.Channel Phoenix.Socket"},
	},
	{Name: "Phoenix.Socket", Functions: "assign", Use: library.Use{Imports: "Phoenix.Socket"}},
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
	{Name: "Phoenix.VerifiedRoutes"},
}
