package server

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// settings is the `mapls` section of the editor's settings. docs/configuration.md
// describes each. The zero value holds the defaults.
type settings struct {
	Strict     bool          `json:"strict"`
	InlayHints inlaySettings `json:"inlayHints"`
}

type didChangeConfigurationParams struct {
	Settings json.RawMessage
}

func (s *session) didChangeConfiguration(params *didChangeConfigurationParams) error {
	s.applySettings(params.Settings)
	s.requestSettings()
	return nil
}

// requestSettings asks for the section, since many clients only say that it has changed.
func (s *session) requestSettings() {
	if !enabled(s.client.Workspace.Configuration) {
		return
	}
	params := &protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new(serverName)}}}
	s.call(protocol.MethodWorkspaceConfiguration, params, func(response *jsonrpc2.Response) {
		var sections []json.RawMessage
		if json.Unmarshal(response.Result(), &sections) == nil && len(sections) > 0 {
			s.applySettings(sections[0])
		}
	})
}

// applySettings takes the section, bare or under its name. A setting that it
// does not mention keeps its value.
func (s *session) applySettings(section []byte) {
	var sections map[string]json.RawMessage
	if json.Unmarshal(section, &sections) != nil || len(sections) == 0 {
		return // Lua clients send [] for an empty table
	}
	if nested, ok := sections[serverName]; ok {
		if section = nested; string(section) == "[]" {
			return
		}
	}
	hints := s.settings.InlayHints.options()
	if err := json.Unmarshal(section, &s.settings); err != nil {
		s.showMessage(protocol.MessageTypeWarning, "mapls ignores a setting: "+describeSettingError(err))
	}
	s.workspace.SetStrict(s.settings.Strict)
	if hints != s.settings.InlayHints.options() {
		s.refreshInlayHints()
	}
}

func describeSettingError(err error) string {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		name := strings.TrimSuffix(serverName+"."+mismatch.Field, ".")
		return fmt.Sprintf("%s cannot be a JSON %s", name, mismatch.Value)
	}
	return err.Error()
}
