// Package version names the build of zogrid that is running.
package version

import (
	"runtime/debug"
	"sync"
)

// Release is the number of the present release.
const Release = "0.3.0"

// String returns the release, with the commit if the build recorded one.
var String = sync.OnceValue(func() string {
	var commit, modified string
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Path == "github.com/zogrid/zogrid" {
		for _, setting := range info.Settings {
			switch {
			case setting.Key == "vcs.revision":
				commit = "+" + setting.Value[:min(12, len(setting.Value))]
			case setting.Key == "vcs.modified" && setting.Value == "true":
				modified = ".modified"
			}
		}
	}
	return Release + commit + modified
})
