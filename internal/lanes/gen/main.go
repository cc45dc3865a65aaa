// Command gen writes the assembly of package lanes. Each routine is described
// once, line for line as in its plain Go twin, and emitted for each instruction set.
package main

import (
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: gen FILE.s")
	}
	if err := generate(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func generate(path string) error {
	context := build.NewContext()
	for _, e := range []emitter{{context, "AVX2", 4, 4}, {context, "AVX512", 8, 8}} {
		e.sweeps("", e.up, e.down)
		e.measure("", e.parts)
		pair := emitter{context, e.suffix, 4, e.stride}
		pair.sweeps("Pair", pair.pairUp, pair.pairDown)
		pair.measure("Pair", pair.unpacked)
		e.gather("")
		e.penalise()
		e.scatter("")
		e.descend()
		e.subtract()
		e.spread()
		e.draw()
		e.read()
	}
	// These find their rows by offset alone, and so serve both instruction sets.
	two := emitter{context, "", 2, 0}
	two.gather("Pair")
	two.scatter("Pair")
	two.subtractOne()
	two.pullOne()
	file, err := context.Result()
	if err != nil {
		return err
	}
	file.Includes = append(file.Includes, "go_asm.h") // the offsets of fields
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "go generate"}).Print(file)
	if err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o666)
}
