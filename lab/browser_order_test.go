package lab

import (
	"net/url"

	"github.com/stretchr/testify/require"
)

func testFilesThatComeOneByOne(b browser) {
	b.load("feeder?case=wires.csv&flags=-kv+11+-loads+users.csv&load=2")
	b.drop("wires.csv", "from,to,r_ohm,x_ohm\nsub,end,1e-6,1e-6\n")
	require.Contains(b, b.text(".warnings"), "drop the missing one")
	b.drop("users.csv", "bus,p_kw,q_kvar\nend,100,0\n")
	require.Equal(b, "200 kW", b.fact("From the source"))

	const lines = "from,to,r_ohm,x_ohm,base_kv\nsub,end,1e-6,1e-6,11\n"
	b.drop("lines.csv", lines)
	require.Contains(b, b.text(".error"), "found no loads")
	b.drop("lines.csv", lines, "loads.csv", "bus,p_kw,q_kvar\nend,300,0\n")
	require.Equal(b, "300 kW", b.fact("From the source"))

	b.drop("main.dss", "New Circuit.one\nRedirect Part.dss\n")
	b.drop("part.dss", "New Load.one bus1=sourcebus kv=115 kw=900\n")
	require.Equal(b, []string{"testbed pf -case main.dss"}, b.commands("feeder"))
	require.Equal(b, "900 kW", b.fact("From the source"))

	b.follow("feedre")
	require.Contains(b, b.eval(`document.querySelector("#toast").textContent`), `no page "feedre"`)
}

func testResultsBelongToTheirCode(b browser) {
	b.load("own")
	b.write("function minimise() { for (;;); }")
	b.eval(`$("#run").click()`)
	b.waitFor(`getComputedStyle($(".stop")).visibility === "visible"`)
	b.write("function minimise({ recommend }) { recommend([6, 4]); }")
	b.click("#run")
	require.Equal(b, "Solved", b.fact("Your method"), "Run takes the place of a run that never ends")

	b.click("#halt")
	b.click(".save")
	require.Equal(b, "Solved", b.fact("Your method"), "there was nothing to stop")

	b.follow("own?" + url.Values{"code": {"function minimise() { return [6, 4]; }"}}.Encode())
	require.Equal(b, "Not run yet", b.fact("Your method"))
	b.click("#run")
	require.Contains(b, b.text(".error"), "never called recommend(x)")
}
