// Package plug models Plug, and how assigns gather in a conn. Phoenix does the same with a socket.
package plug

import (
	_ "embed" // for the struct

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

//go:embed plug.exm
var source string

// Conn is the module of the struct.
var Conn = names.Module("Plug.Conn")

func init() {
	builds := library.Use{Imports: "Plug.Conn Plug.Builder"}
	library.Register(library.Model{
		Source: source, Namespaces: "Plug",
		Threads: "conn socket", Threaded: threaded,
		Modules: []library.Module{
			{
				Name: "Plug.Conn", Holder: true,
				Functions: `get_req_header get_resp_header read_body get_session request_url get_peer_data get_http_protocol chunk`,
				Rules: library.Rules{
					"assign merge_assigns": Assign,
					"async_assign":         {Function: assignLater},
					`put_private merge_private put_status send_resp resp send_file send_chunked halt put_req_header delete_req_header
					put_resp_header delete_resp_header merge_resp_headers prepend_resp_headers update_resp_header put_resp_content_type
					fetch_query_params fetch_cookies put_resp_cookie delete_resp_cookie fetch_session put_session delete_session
					clear_session configure_session register_before_send inform upgrade_adapter await_assign`: KeepsAssigns(Conn),
				},
			},
			{
				Name:      "Plug.Test",
				Functions: "conn init_test_session put_req_cookie recycle_cookies",
				Use:       library.Use{Imports: "Plug.Conn Plug.Test"},
			},
			{Name: "Plug.Builder", Rules: library.Rules{"plug": Statement}, Use: builds},
			{Name: "Plug.Router", Use: builds},
		},
	})
}

func assignLater(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) != 3 {
		return types.Dynamic
	}
	return Set(c, call, Replace, args[0], Entry(c, call.Arguments().At(1), args[1], types.Dynamic))
}
