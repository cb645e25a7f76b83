// What is wrong with an input, or is left open by it.

/** @typedef {import("./schema.js").Fault} Fault */

export class InputError extends Error {
  name = "InputError";

  /** @param {string} message @param {Fault[]} faults */
  constructor(message, faults) {
    super(message);
    this.faults = faults;
  }
}

export class Question extends InputError {
  name = "Question";
}

/** @param {string} refusal the engine's JSON */
export function errorFor(refusal) {
  /** @type {{ message: string, faults: Fault[] }} */
  const { message, faults } = JSON.parse(refusal);
  const options = [...new Set(faults.flatMap((fault) => [fault.option, fault.alternative]).filter(Boolean))];
  if (options.length === 0) return new InputError(message, faults);
  return new Question(`${message}\nOptions of read that can answer: ${options.join(", ")}.`, faults);
}
