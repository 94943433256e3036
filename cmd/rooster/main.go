// Rooster reduces integer lattices and does the exact algebra built on that.
// Run rooster --help for the commands.
package main

import (
	"os"

	"github.com/rooster-math/rooster/internal/cli"
)

func main() {
	os.Exit(cli.Main(os.Args))
}
