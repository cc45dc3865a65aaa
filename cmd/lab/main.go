// Command lab writes the browser laboratory as one HTML file.
package main

import "github.com/zogrid/zogrid/lab"

func main() { lab.Main() }
