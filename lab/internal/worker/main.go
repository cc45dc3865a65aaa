//go:build js && wasm

// Command worker is the lab's Go side in a browser. It gives its worker the function goShow.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"syscall/js"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/lab/internal/panels"
)

func main() {
	lab := &panels.Lab{}
	// goShow(request, host) returns at once, as reading a file must wait for JavaScript.
	js.Global().Set("goShow", js.FuncOf(func(_ js.Value, args []js.Value) any {
		request, host := args[0].String(), args[1]
		lab.Progress = func(share float64) { host.Call("progress", share) }
		lab.Script = func(o *algorithms.Oracle, start []float64) error { return runScript(host, o, start) }
		go func() { host.Call("answer", show(lab, request)) }()
		return nil
	}))
	select {}
}

func show(lab *panels.Lab, text string) string {
	var request panels.Request
	var answer []byte
	err := json.Unmarshal([]byte(text), &request)
	if err == nil {
		answer, err = json.Marshal(lab.Show(context.Background(), request))
	}
	if err != nil {
		answer, _ = json.Marshal(panels.View{Error: err.Error()}) // a text always can be
	}
	return string(answer)
}

func toArray(values []float64) js.Value {
	array := js.Global().Get("Array").New(len(values))
	for i, value := range values {
		array.SetIndex(i, value)
	}
	return array
}

func fromArray(array js.Value) []float64 {
	values := make([]float64, array.Length())
	for i := range values {
		values[i] = array.Index(i).Float()
	}
	return values
}

// runScript hands the oracle to the reader's method. A call that fails returns the reason, or false if the budget is spent.
func runScript(host js.Value, o *algorithms.Oracle, start []float64) error {
	lower, upper := o.Bounds()
	oracle := map[string]any{"start": toArray(start), "lower": toArray(lower), "upper": toArray(upper), "budget": o.Remaining()}
	problem := algorithms.Problem{Lower: lower, Upper: upper}
	// A point is checked here, so that the reader hears of a bad one with its line.
	withPoint := func(do func(x []float64) (js.Value, error)) func(js.Value, []js.Value) any {
		return func(_ js.Value, args []js.Value) any {
			x, answer := fromArray(args[0]), js.Null()
			err := problem.CheckPoint(x)
			if err == nil {
				answer, err = do(x)
			}
			switch {
			case errors.Is(err, algorithms.ErrBudget):
				return false
			case err != nil:
				return err.Error()
			}
			return answer
		}
	}
	for name, function := range map[string]func(js.Value, []js.Value) any{
		"random":    func(js.Value, []js.Value) any { return o.Rand().Float64() },
		"recommend": withPoint(func(x []float64) (js.Value, error) { return js.Null(), o.Recommend(x, nil) }),
		"query": withPoint(func(x []float64) (js.Value, error) {
			values, err := o.Query(x)
			if err != nil {
				return js.Null(), err
			}
			return js.ValueOf(map[string]any{"cost": values[0].Objective, "constraints": toArray(values[0].Constraints)}), nil
		}),
	} {
		wrapped := js.FuncOf(function)
		defer wrapped.Release()
		oracle[name] = wrapped
	}
	if failure := host.Call("script", oracle).String(); failure != "" {
		return errors.New(failure)
	}
	return nil
}
