// The server's API, as Contracts.cs declares it.
import type { Change } from "../changes";

export interface Fault {
  readonly code: string;
  readonly message: string;
  readonly remedy: string;
  readonly is_warning?: boolean;
  readonly file?: string | null;
  readonly table?: string | null;
  readonly row?: number | null;
  readonly column?: string | null;
  readonly value?: string | null;
}

export interface Scenario {
  readonly title: string;
  /** 0 while none is open. */
  readonly version: number;
  readonly can_undo: boolean;
  readonly has_unsaved_edits: boolean;
  readonly tables: readonly { readonly name: string; readonly rows: number }[];
  readonly stations: readonly string[];
  readonly faults: readonly Fault[];
}

export interface Page {
  readonly name: string;
  readonly columns: readonly { readonly name: string; readonly note: string }[];
  readonly matches: number;
  readonly rows: readonly { readonly row: number; readonly cells: readonly string[] }[];
}

export interface Plan {
  readonly number: number;
  readonly scenario_version: number;
  readonly lines: readonly string[];
  readonly figures: readonly { readonly name: string; readonly before: number | null; readonly after: number | null }[];
  readonly changes: readonly Change[] | null;
}

export interface Run {
  readonly status: "idle" | "running" | "done" | "failed";
  readonly seconds: number;
  readonly progress: string;
  readonly errors: readonly Fault[];
  readonly plan: Plan | null;
}

export class Failure extends Error {
  constructor(readonly faults: readonly Fault[]) {
    super(faults[0]?.message);
  }
}

/** Any answer but success is thrown as a Failure. */
export async function send(method: string, path: string, body?: object): Promise<Response> {
  const isJson = body !== undefined && !(body instanceof Blob);
  const response = await fetch(`/api/${path}`, {
    method,
    headers: { "Content-Type": isJson ? "application/json" : "application/octet-stream" },
    body: isJson ? JSON.stringify(body) : body,
  }).catch(() => {
    throw new Failure([
      { code: "offline", message: "The workbench does not answer.", remedy: "Is highball serve still running?" },
    ]);
  });
  if (!response.ok) throw new Failure(((await response.json()) as { errors: Fault[] }).errors);
  return response;
}

export async function ask<T>(method: string, path: string, body?: object): Promise<T> {
  return (await (await send(method, path, body)).json()) as T;
}
