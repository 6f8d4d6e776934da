// What the page asks before it does something that the user may not mean.

import { signal } from "@preact/signals";

export interface Question {
  title: string;
  text: string;
  /** The words of each, under its name. The first is the likeliest. */
  answers: Record<string, string>;
  /** With no name, the user has declined. */
  answer(name?: string): void;
}

export const question = signal<Question>();

export function ask<Name extends string>(
  title: string,
  text: string,
  answers: Record<Name, string>,
): Promise<Name | undefined> {
  question.value?.answer();
  return new Promise((resolve) => {
    const own: Question = {
      title,
      text,
      answers,
      answer(name) {
        if (question.value === own) question.value = undefined;
        resolve(name as Name | undefined);
      },
    };
    question.value = own;
  });
}
