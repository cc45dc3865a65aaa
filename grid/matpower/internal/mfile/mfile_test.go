package mfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// valueOfX runs source and writes x as MATLAB's mat2str would, less the brackets.
func valueOfX(source string) (string, error) {
	workspace, err := Run(source, nil)
	if err != nil {
		return "", err
	}
	x, err := workspace.Matrix("x")
	if err != nil {
		return "", err
	}
	rows := make([]string, x.Rows)
	for i := range rows {
		rows[i] = strings.Trim(fmt.Sprintf("%.12g", x.Row(i)), "[]")
	}
	return strings.Join(rows, ";"), nil
}

const square = "a = [1 2; 3 4]; "

var meanings = map[string]string{
	// Spaces in matrices.
	"x = [50/2 -50/2]":                    "25 -25",
	"x = [1 - 2, 1-2, 1- 2, 1 -2 +3]":     "-1 -1 -1 1 -2 3",
	"x = [1 -2 * 3, 1 -2^2, (1 -2)]":      "1 -6 1 -4 -1",
	"x = [1 - ...\n2, 1 ...\n% c\n-2]":    "-1 1 -2",
	"x = [1...\n2]":                       "1 2",
	"x = [1 ~0, 1 ~= 0]":                  "1 1 1",
	"a = 5; x = [a (1) a(1) -a a' a']":    "5 1 5 -5 5 5",
	square + "x = [a(2 -1, 2) a(end -1)]": "2 2",
	"x = [1., .5, 1.e1, 1D2, 1./4, 2.^2]": "1 0.5 10 100 0.25 4",
	"x = [\n1,2,\n;3 4;\n]":               "1 2;3 4",

	// Precedence.
	"x = [-2^2, 2^-1, 2^3^2, 8/2/2, 1-2-3, 1+2*3]": "-4 0.5 64 2 -4 7",
	"x = [1|0&0, ~0+1, 1<2<1, 1||0&&0]":            "1 2 0 1",
	"x = 1:2+1":                                    "1 2 3",
	"x = 1:3 == 2":                                 "0 1 0",
	"x = [3:-1:2, 0:0.1:0.3, 2:1]":                 "3 2 0 0.1 0.2 0.3",
	"x = 0 && missing":                             "0",

	// Matrices.
	square + "x = a * a'":                              "5 11;11 25",
	square + "x = a .* [1 10] + [0; 100]":              "1 20;103 140",
	square + "x = [a, [5; 6]; 7:9; []]":                "1 2 5;3 4 6;7 8 9",
	square + "x = a(:)'":                               "1 3 2 4",
	square + "x = a([1 2; 4 4])":                       "1 3;4 4",
	square + "x = a(a > 1)":                            "3;2;4",
	square + "x = a([true false], :)":                  "1 2",
	square + "x = [sum(a) find(a > 2)' size(a(1, :))]": "4 6 2 4 1 2",
	square + "x = [numel(a) length(a) isempty([])]":    "4 2 1",
	"v = 1:3; x = [size(find(0)) size(v(false))]":      "0 0 0 0",

	// Assignment.
	"k = []; x = 2; x(k, 4) = k":                    "2",
	square + "x = a; a(1) = 9":                      "1 2;3 4",
	square + "s.a = a; t = s; t.a(1) = 9; x = s.a":  "1 2;3 4",
	"x = [1 2 3]; x([3 2 1]) = x":                   "3 2 1",
	square + "x = a; x(:, 1) = [8 9]; x(3, 3) = 7":  "8 2 0;9 4 0;0 0 7",
	square + "x = a; x(:, 1) = []":                  "2;4",
	square + "x = a; k = find(a > 9); x(k, 1) = k":  "1 2;3 4",
	"x = [1; 2]; x(end+1) = 3":                      "1;2;3",
	"[a, ~, b] = idx_gen; x = [a b]":                "1 3",
	"define_constants; x = [ANGMIN PF PC1 MU_PMAX]": "12 14 11 22",

	// Control.
	"if 0, x = 1; elseif [1 1], x = 2; else, x = 3; end": "2",
	"if [1 0], x = 1; elseif [], x = 2; else x = 3; end": "3",
	"x = 1; if 1, return, end; x = 2":                    "1",
	"x = 1; if 0, load other; end":                       "1",
	"x = 1;\n%{\n%{\n%}\nx = 2;\n%}\n":                   "1",
	"x = 1;\n%{ not a block\nx = 2;":                     "2",

	// Loops, and the like.
	"x = []; for k = 1:3, x = [x k]; end":                                                "1 2 3",
	"x = 0; for c = [1 2; 3 4], x = x + c; end":                                          "3;7",
	"x = 1:3; for k = x, x(3) = 0; x(1) = x(1) + k; end":                                 "7 2 0",
	"for k = 1:2, x = [1 2]; x(1) = x(1) + k; end":                                       "3 2",
	"x = 5; for (k = 1:0) x = 6; end":                                                    "5",
	"x = 0; for k = 1:9, if mod(k, 2), continue; end; if k > 6, break; end; x += k; end": "12",
	"x = 0; for i = 1:3, for j = 1:3, if j > i, break; end; x++; end; end":               "6",
	"x = 1; while x < 50, x *= 1 + 2; end":                                               "81",
	"x = 1; while 1, x = 2; return; end; x = 3":                                          "2",
	"x = [8 9]; x(end) -= 1 - 2; x /= 2; x .^= 2; x .*= [1 2]":                           "16 50",
	"switch 'b', case 'a', x = 1; case 'b', x = 2; otherwise, x = 3; end":                "2",
	"switch 7\ncase 1\nx = 1;\notherwise\nx = 3;\nend":                                   "3",
	"try, x = 1; catch, x = 2; end":                                                      "1",
	square + "[r, c] = size([a a]); x = [r c max(a) min(a(:)) max(NaN, 2) mod(-1, 3)]":   "2 4 3 4 1 2 2",
	square + "x = [any(a > 3) all(a > 1) ismember([1 5], a)]":                            "0 1 0 1 1 0",
	square + "x = repmat(a, 2, 2); x = x(3:4, 2:4)":                                      "2 1 2;4 3 4",
	"s.a = 1; x = [isfield(s, 'a') isfield(s, 'b')]":                                     "1 0",

	// What x does not depend on.
	"x = rand; x = 1": "1",
	"x = 1; assert(x == 1); figure; hold on; plot(x, 'o'); r = runpf(x); r.bus, runpf(x), myreport(r)": "1",
	"x = 1; if rand, return; end; y = 2; disp(y)":                                                      "1",
	"x = 1; if rand, error('no'); end":                                                                 "1",
	"x = 1; y = 1; while 1, y = zeros(1000); end; x = 2":                                               "2",
	"x = 1; y = rand; if y > 2, z = 1; end; format long":                                               "1",
	"x = 1; switch x, case {1, 2}, y = 1; otherwise, y = 2; end":                                       "1",
	"x = 1; try, y = rand; catch fault\n y = 2; end":                                                   "1",
	"function x = f(n)\nx = nargin;\nfunction x = g\nx = 2; eval":                                      "0",
}

func TestStatementsHaveMATLABsMeaning(t *testing.T) {
	for source, want := range meanings {
		got, err := valueOfX(source)
		if assert.NoError(t, err, source) {
			assert.Equal(t, want, got, source)
		}
	}
}

var refusals = map[string]string{
	"x = 1 2":                     `expected the end of the statement, found "2"`,
	"x = [1,,2]":                  "expected a value",
	"x = [1.2.3]":                 `"1.2.3" is not a number`,
	"x = [1 \u22122]":             "unexpected character U+2212",
	"x = [1(2)]":                  "expected a space",
	"y = 'open":                   "a quote is not closed",
	"%{\nx = 2":                   "the block comment is never closed",
	"if 1\nx = 2":                 "this if has no matching end",
	"end":                         `unexpected "end"`,
	"x + 1 = 2":                   "the left side of = is not a variable",
	"x = 0,85":                    "decimal comma",
	"x = 2i":                      "a complex number is not supported",
	"x = sqrt(-1)":                "not a real number",
	"x = (-8)^(1/3)":              "not a real number",
	"x = 2^-1^2":                  "without brackets",
	"x = [1 2] / [3 4]":           "1x2 / 1x2 is not supported",
	"x = [1 2] + [1 2 3]":         "do not agree",
	"x = [[1; 2] 3]":              "different numbers of rows",
	"x = [1:2; 1:3]":              "this row has 3 columns",
	"x = 'a' + 1":                 "text or a struct",
	"x = x(2)":                    "outside the 1x1 matrix",
	"x(0) = 1":                    "not a positive whole number",
	"x(1, 1:2) = 1:3":             "do not fit",
	"x{1} = 2":                    "not supported",
	"x.a = 2":                     "x is not a struct",
	"[y, x] = max(x)":             "several outputs",
	"if NaN, x = 2; end":          "neither true nor false",
	"if rand, x = 2; end":         `"rand" is not`,
	"if rand, return; end; x = 2": "not known whether line 2 returns",
	"for k = 1:rand, x = 0; end":  `"rand" is not`,
	"for k = 1:3, x = k; if rand, break; end; end":     `"rand" is not`,
	"for k = 1:3, if rand, continue; end; x = k; end":  `"rand" is not`,
	"try, y = rand; x = 2; end":                        `"rand" is not`,
	"try, y = x(5); catch, x = 2; end":                 "outside the 1x1 matrix",
	"switch x, case {1, 2}, x = 3; end":                "a cell array",
	"while 1, other; end":                              "not known whether line 2 runs",
	"break":                                            "outside a loop",
	"error('no')":                                      "stops itself",
	"load('other')":                                    "could change the network",
	"run('other')":                                     "could change the network",
	"global x":                                         "could change the network",
	"f(1);\nfunction f(k)\nassignin('caller', 'x', k)": "could change the network",
	"other_script":                                     `"other_script" is not`,
	"load other":                                       "could change the network",
	"y = {evalc('x = 2')}":                             "could change the network",
	"if evalc('x = 2'), end":                           "could change the network",

	"x = sqrt(4);\nfunction y = sqrt(z)\ny = z;": "the file's own function",
}

func TestWhatCannotBeAppliedIsRefusedWithItsLine(t *testing.T) {
	for source, want := range refusals {
		_, err := valueOfX("x = 1;\n" + source)
		var located *Error
		if assert.ErrorAs(t, err, &located, source) {
			assert.Equal(t, 2, located.Line, source)
			assert.Contains(t, located.Reason, want, source)
		}
	}
}

func TestClearForgetsVariables(t *testing.T) {
	for _, source := range []string{"x = 1; clear", "x = 1; clear all", "x = 1; clear y x"} {
		_, err := valueOfX(source)
		assert.EqualError(t, err, "the file does not set x")
	}
}

func TestLimitsBoundMemoryAndTime(t *testing.T) {
	repeat := strings.Repeat
	for name, source := range map[string]string{
		"range":            "x = 1:1e12",
		"endless range":    "x = 1:Inf",
		"zeros":            "x = zeros(1e10)",
		"tall and empty":   "x = zeros(1e15, 0)",
		"far cell":         "x = 1; x(1e300, 1) = 1",
		"outer product":    "a = 1:1e5; x = a' * a",
		"repeated index":   "k = ones(1, 1e5); x = 1; x(k, k) = 2",
		"doubling":         "x = 1;" + repeat("x = [x x];", 60),
		"doubling structs": "x.a = 1;" + repeat("x.a = x; x.b = x;", 60),
		"repeated work":    "x = ones(1000);" + repeat("if x, end;", 1000),
		"endless loop":     "x = 1; while 1, x = 2; end",
		"growing loop":     "x = 1; for k = 1:1e6, x = [x k]; end",
		"parentheses":      "x = " + repeat("(", 1e5),
		"brackets":         "x = " + repeat("[", 1e5),
		"signs":            "x = " + repeat("-", 1e5),
		"fields":           "x" + repeat(".a", 1e5),
		"blocks":           repeat("if 1\n", 1e5),
		"long sum":         "x = 1" + repeat("+1", 1e5),
	} {
		_, err := valueOfX(source)
		assert.ErrorContains(t, err, "the limit of", name)
	}
}

func FuzzRun(f *testing.F) {
	for source := range meanings {
		f.Add(source)
	}
	for source := range refusals {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		workspace, err := Run(source, nil)
		if err != nil {
			require.Regexp(t, `^line [1-9]`, err.Error())
		} else if x, err := workspace.Matrix("x"); err == nil {
			require.Len(t, x.cells, x.Rows*x.Cols)
		}
	})
}
