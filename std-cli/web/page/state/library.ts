// Calls to the library.

import type { Answer, Calls, PlanCalls } from "../engine/protocol";
import { platform } from "./platform";

type Result<Name extends keyof Calls> = Promise<[Calls[Name][1], Uint8Array<ArrayBuffer>]>;

/** Rust writes `null` for what is not there. Only in a table's choices does it mean more. */
function dropNulls(value: unknown): void {
  if (typeof value !== "object" || value === null) return;
  for (const [key, inner] of Object.entries(value)) {
    if (inner === null) delete (value as Record<string, unknown>)[key];
    else if (key !== "choices") dropNulls(inner);
  }
}

export function unwrap<T>(text: string): T {
  const answer: Answer<T> = JSON.parse(text);
  if ("Err" in answer) throw new Error(answer.Err.message);
  dropNulls(answer);
  return answer.Ok;
}

/** The plan that the library holds, once the calls that are under way are answered. */
let loaded: { json: string; done: Promise<unknown> } | undefined;

export async function call<Name extends keyof Calls>(
  name: Name,
  request: Calls[Name][0],
  bytes: Uint8Array = new Uint8Array(),
): Result<Name> {
  // Half of a surrogate pair is no text to Rust.
  const text = JSON.stringify({ [name]: request }, (_, value) =>
    typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value,
  );
  const { answer, file = new Uint8Array() } = await platform.send(text, bytes).catch((error) => {
    loaded = undefined;
    throw error;
  });
  return [unwrap(answer), file];
}

/** Each call names its plan, so that no answer is about another. */
export async function callOnPlan<Name extends keyof PlanCalls>(
  json: string,
  name: Name,
  request: Calls[Name][0],
): Result<Name> {
  if (loaded?.json !== json) loaded = { json, done: call("load", json) };
  const [, result] = await Promise.all([loaded.done, call(name, request)]);
  return result;
}
