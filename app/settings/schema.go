package settings

import (
	"bytes"
	"encoding/json"
	"fmt"
	"packwright/protocol"
)

// Schema gives the JSON Schema of a family's settings file, in its clean form.
func Schema(family *protocol.Family) []byte {
	properties := make([]string, len(family.Settings))
	for i, s := range family.Settings {
		properties[i] = member(string(s.Key), settingSchema(s))
	}
	const layout = `{
		"$schema": "https://json-schema.org/draft/2020-12/schema",
		"title": %s,
		"type": "object",
		"required": ["format", "family"],
		"additionalProperties": false,
		"properties": {
			"$schema": {"type": "string"},
			"format": {"const": %d},
			"family": {"const": %s},
			"note": {"type": "string"},
			"saved_at": {"type": "string", "format": "date-time"},
			"serial_numbers": {"$ref": "#/$defs/by_id", "additionalProperties": {"type": "string"}},
			"settings": {"$ref": "#/$defs/values"},
			"overrides": {"$ref": "#/$defs/by_id", "additionalProperties": {"$ref": "#/$defs/values"}}
		},
		"$defs": {
			"by_id": {"type": "object", "propertyNames": {"pattern": "^[0-9]{1,3}$"}},
			"values": {"type": "object", "additionalProperties": false, "properties": %s}
		}
	}`
	var out bytes.Buffer
	schema := fmt.Appendf(nil, layout, quote("Packwright settings: "+family.Title), format, quote(family.Name),
		object(properties))
	_ = json.Indent(&out, schema, "", "  ") // the parts are valid by construction
	return append(out.Bytes(), '\n')
}

// settingSchema gives the step in words: validators work multipleOf out in
// floating point, and would refuse 4.15.
func settingSchema(s protocol.Setting) string {
	title, help := member("title", quote(s.Label)), member("description", quote(s.Help))
	switch {
	case s.Switch:
		return object([]string{title, help, `"type":"boolean"`})
	case s.Choices != nil:
		names := make([]string, len(s.Choices))
		for i, choice := range s.Choices {
			names[i] = choice.Name
		}
		list, _ := json.Marshal(names) // any strings can be encoded
		return object([]string{title, help, member("enum", string(list))})
	}
	kind := `"type":"number"`
	if s.Scale.Decimals == 0 {
		kind = `"type":"integer"`
	}
	help = member("description", quote(fmt.Sprintf("%s In steps of %s.", s.Help, s.Format(max(s.Step, 1)))))
	return object([]string{title, help, kind, member("minimum", s.Text(s.Min)), member("maximum", s.Text(s.Max))})
}
