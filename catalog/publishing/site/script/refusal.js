// Why the page will not go on. The message is for the reader, and never quotes what was given.

export class Refusal extends Error {}

// The text does not tell its own period, which another voice may.
export class NeedsPeriod extends Refusal {}

// The text is in no spelling that the box takes.
export class Unread extends Refusal {
  constructor() {
    super("It is none of the spellings below.");
  }
}
