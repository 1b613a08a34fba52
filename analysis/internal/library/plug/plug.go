// Package plug models Plug.
package plug

import "mapls/analysis/internal/library"

func init() {
	library.Register(library.Model{
		Namespaces: "Plug",
		Modules: []library.Module{
			{
				Name: "Plug.Conn",
				Functions: `assign merge_assigns put_private merge_private put_status send_resp resp send_file send_chunked chunk
		halt get_req_header put_req_header delete_req_header get_resp_header put_resp_header delete_resp_header
		merge_resp_headers prepend_resp_headers update_resp_header put_resp_content_type fetch_query_params read_body
		fetch_cookies put_resp_cookie delete_resp_cookie fetch_session get_session put_session delete_session
		clear_session configure_session register_before_send request_url get_peer_data get_http_protocol inform
		upgrade_adapter`,
			},
			{
				Name:      "Plug.Test",
				Functions: "conn init_test_session put_req_cookie recycle_cookies",
				Use:       library.Use{Imports: "Plug.Conn Plug.Test"},
			},
			{Name: "Plug.Builder", Use: library.Use{Imports: "Plug.Conn"}},
			{Name: "Plug.Router", Use: library.Use{Imports: "Plug.Conn"}},
		},
	})
}
