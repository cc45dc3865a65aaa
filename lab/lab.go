// Package lab builds the browser laboratory: one HTML file that runs the testbed's own
// code, compiled to WebAssembly, and needs no network.
//
//	internal/panels  the six pages: from the state of their controls to what they show
//	internal/draw    charts and feeder maps, as shapes
//	internal/worker  the WebAssembly program around the panels
//	web              the text, the style, and the scripts that show a panel's view
package lab

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"

	"github.com/zogrid/zogrid/internal/atomicfile"
)

// Main runs the command line in os.Args. It exits with 1 if the work fails, and with 2 on bad usage.
func Main() {
	out := flag.String("out", "lab.html", "`file` to write")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "Usage: go run ./cmd/lab [-out lab.html]\n\nWrites the browser laboratory as one file. It needs Go and a clone of zogrid.")
		flag.PrintDefaults()
	}
	if flag.Parse(); flag.NArg() > 0 || *out == "" {
		flag.Usage()
		os.Exit(2)
	}
	if err := write(*out); err != nil {
		fmt.Fprintln(os.Stderr, "lab:", err)
		os.Exit(1)
	}
}

func write(path string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	program, err := compile(ctx)
	if err != nil {
		return err
	}
	page, err := assemble(ctx, program)
	if err != nil {
		return err
	}
	if err := atomicfile.Write(path, page, 0o666); err != nil {
		return err
	}
	fmt.Fprintf(os.Stderr, "Wrote %s (%.1f MB). Open it in a browser.\n", path, float64(len(page))/1e6)
	return nil
}
