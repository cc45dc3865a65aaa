package lab

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"html"
	"regexp"
	"strings"

	"github.com/zogrid/zogrid/internal/version"
	"github.com/zogrid/zogrid/lab/internal/panels"
)

//go:embed web
var web embed.FS

// source joins files of the folder web, with the same line ends on every system, as the page's policy has their hashes.
func source(names ...string) string {
	var text strings.Builder
	for _, name := range names {
		data, err := web.ReadFile("web/" + name)
		if err != nil {
			panic(err) // the files are part of the program
		}
		text.WriteString(strings.ReplaceAll(string(data), "\r\n", "\n"))
	}
	return text.String()
}

var moduleSyntax = regexp.MustCompile(`(?m)^(import .*\n|export )`)

// script makes one script of some modules, each of which comes after those that it imports.
func script(modules ...string) string {
	return "(() => {\n\"use strict\";\n" + moduleSyntax.ReplaceAllString(source(modules...), "") + "})();\n"
}

func hashOf(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// parcel is what the page's script is handed, beside the program.
type parcel struct {
	Worker  string `json:"worker"`
	Example string `json:"example"`
	// Opening is the first page as it opens, to show while the browser compiles the program.
	Opening panels.View `json:"opening"`
}

func assemble(ctx context.Context, p program) ([]byte, error) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, err := packer.Write(p.wasm)
	if err := errors.Join(err, packer.Close()); err != nil {
		return nil, err
	}
	// Marshal escapes <, so nothing in the parcel can end its element.
	data, err := json.Marshal(parcel{
		Worker:  p.runtime + script("disk.js", "method.js", "worker.js"),
		Example: source("example.txt"), Opening: new(panels.Lab).Show(ctx, panels.Request{Panel: "feeder"}),
	})
	if err != nil {
		return nil, err
	}
	style, code := source("style.css"), script("dom.js", "engine.js", "figures.js", "controls.js", "results.js", "panel.js", "editor.js", "drop.js", "main.js")
	// Workers inherit the policy, so a reader's method can reach the network no more than the page can.
	policy := "default-src 'none'; script-src " + hashOf(code) + " 'unsafe-eval' 'wasm-unsafe-eval'; style-src " + hashOf(style) +
		"; worker-src blob:; img-src data:; base-uri 'none'; form-action 'none'"
	return []byte(strings.NewReplacer(
		"{{policy}}", policy, "{{style}}", style, "{{script}}", code, "{{parcel}}", string(data), "{{pages}}", source("pages.html"),
		"{{version}}", html.EscapeString(version.String()), "{{notices}}", html.EscapeString(p.notices),
		"{{program}}", base64.StdEncoding.EncodeToString(packed.Bytes()),
	).Replace(source("page.html"))), nil
}
