// Print writes a program's third-party notices to standard output:
//
//	go run ./internal/notices/print ./cmd/testbed linux/amd64
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/zogrid/zogrid/internal/notices"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 || !strings.Contains(os.Args[2], "/") {
		log.Fatal("usage: print PACKAGE OS/ARCH")
	}
	system, arch, _ := strings.Cut(os.Args[2], "/")
	text, err := notices.Text(context.Background(), notices.Target{Package: os.Args[1], OS: system, Arch: arch})
	if err == nil {
		_, err = fmt.Print(text)
	}
	if err != nil {
		log.Fatal(err)
	}
}
