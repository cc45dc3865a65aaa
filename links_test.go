package zogrid_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	codeBlock   = regexp.MustCompile("(?ms)^```.*?^```")
	codeSpan    = regexp.MustCompile("`[^`\n]*`")
	link        = regexp.MustCompile(`\[([^\]]*)\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ +(.+)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchorsOf names the headings of a page as GitHub does, which numbers those that repeat.
func anchorsOf(prose string) []string {
	var anchors []string
	seen := map[string]int{}
	for _, match := range heading.FindAllStringSubmatch(prose, -1) {
		title := strings.ToLower(link.ReplaceAllString(match[1], "$1"))
		anchor := strings.ReplaceAll(punctuation.ReplaceAllString(title, ""), " ", "-")
		if seen[anchor]++; seen[anchor] > 1 {
			anchor += "-" + strconv.Itoa(seen[anchor]-1)
		}
		anchors = append(anchors, anchor)
	}
	return anchors
}

func proseOf(t *testing.T, page string) string {
	t.Helper()
	text, err := os.ReadFile(page)
	require.NoError(t, err)
	return codeBlock.ReplaceAllString(string(text), "")
}

func TestAnchorsAreNamedAsOnGitHub(t *testing.T) {
	page := "# A feeder: `der`\ntext # no heading\n## .mat files\n### none and [droop](a.md)\n## szo-qq\n## szo-qq\n"
	require.Equal(t, []string{"a-feeder-der", "mat-files", "none-and-droop", "szo-qq", "szo-qq-1"}, anchorsOf(page))
}

func TestLinksOfTheManualLeadSomewhere(t *testing.T) {
	pages := []string{"README.md"}
	for _, pattern := range []string{"docs/*.md", "docs/*/*.md"} {
		found, err := filepath.Glob(pattern)
		require.NoError(t, err)
		require.NotEmpty(t, found, pattern)
		pages = append(pages, found...)
	}
	for _, page := range pages {
		for _, match := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(proseOf(t, page), ""), -1) {
			target := match[2]
			if strings.Contains(target, "://") {
				continue
			}
			name, anchor, hasAnchor := strings.Cut(target, "#")
			path := page
			if name != "" {
				path = filepath.Join(filepath.Dir(page), name)
			}
			if path == "lab.html" { // cmd/lab writes it
				assert.True(t, strings.Contains(proseOf(t, "lab/web/pages.html"), `<section id="`+anchor+`"`) || !hasAnchor, "%s links to %s", page, target)
				continue
			}
			_, err := os.Stat(path)
			if assert.NoError(t, err, "%s links to %s", page, target) && hasAnchor {
				assert.Contains(t, anchorsOf(proseOf(t, path)), anchor, "%s links to %s", page, target)
			}
		}
	}
}
