// Runs the reader's method against Go's oracle, and says on which line it went wrong.

/** @typedef {{cost: number, constraints: number[]}} Values */
/**
 * A call of Go that fails gives the reason, or false once the budget is spent.
 * @typedef {{query: (x: number[]) => Values | string | false, recommend: (x: number[]) => null | string | false}} Oracle
 */

const budgetSpent = new Error("the budget is spent");

/**
 * Browsers tell the line of a syntax error only if nothing catches it, so the code is loaded in a task of its own.
 * @param {string} code
 * @returns {Promise<Function | string>} the method, or what is wrong with it
 */
export function loadMethod(code) {
  return new Promise((resolve) => {
    self.onerror = (message, _source, line, _column, error) => {
      resolve(error instanceof SyntaxError ? `Line ${Math.min(line ?? 1, code.trimEnd().split("\n").length)}: ${error}` : explain(error ?? message));
      return true;
    };
    setTimeout(() => {
      const method = (0, eval)(`"use strict"; ${code}\n;typeof minimise === "function" && minimise\n//# sourceURL=your-method.js`);
      resolve(method || "The code must define a function called minimise.");
    });
  });
}

/** @param {unknown} error */
function explain(error) {
  const line = error instanceof Error && /your-method\.js:(\d+)/.exec(error.stack ?? "")?.[1];
  return line ? `Line ${line}: ${error}` : `Your method threw ${String(error)}`;
}

/**
 * @template Answer
 * @param {(x: number[]) => Answer | string | false} call
 */
function checked(call) {
  return (/** @type {unknown} */ x) => {
    const numbers = x instanceof Object && Symbol.iterator in x ? [.../** @type {Iterable<number>} */ (x)] : undefined;
    if (!numbers?.every((value) => typeof value === "number")) throw new TypeError("a point must be an array of numbers");
    const answer = call(numbers);
    if (answer === false) throw budgetSpent;
    if (typeof answer === "string") throw new RangeError(answer);
    return answer;
  };
}

/**
 * @param {Function | string} method
 * @param {Oracle} oracle
 * @returns {string} what went wrong, or ""
 */
export function runMethod(method, oracle) {
  if (typeof method === "string") return method;
  let recommended = false;
  const recommend = checked((x) => {
    recommended = true;
    return oracle.recommend(x);
  });
  try {
    const result = method({ ...oracle, query: checked(oracle.query), recommend });
    if (result instanceof Promise) {
      result.catch(() => {});
      return "minimise must not be async: a query is answered at once.";
    }
  } catch (error) {
    if (error !== budgetSpent) return explain(error);
  }
  return recommended ? "" : "minimise never called recommend(x), so only its start was scored.";
}
