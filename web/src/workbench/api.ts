// Requests to the server's API.
import type { Failure, Fault } from "../shared/serverTypes";

/** A fault from the server, or one that the page finds itself and that has no place in a table. */
export type Problem = Pick<Fault, "code" | "message" | "remedy"> & Partial<Fault>;

export class ApiError extends Error {
  constructor(readonly problems: readonly Problem[]) {
    super(problems[0]?.message);
  }
}

const offline: Problem = {
  code: "offline",
  message: "The workbench does not answer.",
  remedy: "Is highball serve still running?",
};

/** Sends a request whose body is JSON or a file. Any answer but success is thrown as an ApiError. */
export async function send(method: string, path: string, body?: object): Promise<Response> {
  const isJson = body !== undefined && !(body instanceof Blob);
  const response = await fetch(`/api/${path}`, {
    method,
    headers: { "Content-Type": isJson ? "application/json" : "application/octet-stream" },
    body: isJson ? JSON.stringify(body) : body,
  }).catch(() => {
    throw new ApiError([offline]);
  });
  if (!response.ok) {
    const failure = (await response.json()) as Failure;
    throw new ApiError(failure.errors);
  }
  return response;
}

/** Sends a request whose answer is JSON. */
export async function ask<Answer>(method: string, path: string, body?: object): Promise<Answer> {
  const response = await send(method, path, body);
  return (await response.json()) as Answer;
}
