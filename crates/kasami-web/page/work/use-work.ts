// The work on the page, and the ways in which other work takes its place.

import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { announce, complain } from "../parts/notice";
import { FIRST_EXAMPLE } from "./examples";
import { workInLink } from "./link";
import { store, storedWork } from "./storage";
import type { Update, Work } from "./work";

export interface Desk {
  work: Work;
  update: Update;
  /** Puts other work in its place, says so, and offers the way back. */
  replace(change: Partial<Work>, message: string): void;
  /** Changes with each replacement, so that no result of the old work lingers. */
  generation: number;
}

export interface Opening {
  work: Work;
  problem?: string;
}

/** The work of the link that was followed, or else what was stored, or else an example. */
export async function opening(): Promise<Opening> {
  const work = storedWork("sessionStorage") ?? storedWork("localStorage") ?? FIRST_EXAMPLE.work;
  try {
    return { work: (await takeLink()) ?? work };
  } catch (error) {
    return { work, problem: (error as Error).message };
  }
}

/** The fragment is removed, since it would undo every later edit on a reload. */
async function takeLink(): Promise<Work | undefined> {
  const work = await workInLink(location.hash);
  if (work) history.replaceState(null, "", location.href.replace(/#.*/s, ""));
  return work;
}

export function useWork(first: Work): Desk {
  const [{ work, generation }, setState] = useState({ work: first, generation: 0 });
  const [isKept, setIsKept] = useState(true);
  const change = (fields: Partial<Work>, step: number) =>
    setState((old) => ({ work: { ...old.work, ...fields }, generation: old.generation + step }));
  const replace = (fields: Partial<Work>, message: string) => {
    change(fields, 1);
    announce(message, { label: "Undo", run: () => change(work, 1) });
  };

  // A plain effect runs a frame later, and a reload can come first.
  useLayoutEffect(() => {
    setIsKept(store("sessionStorage", work));
    // Only looking at somebody's link does not take the place of one's own work.
    const isEdited = work.input !== first.input || work.words !== first.words;
    if (isEdited || work.second !== first.second) store("localStorage", work);
  }, [work, first]);

  useEffect(() => {
    if (!isKept) announce("This browser is not keeping your work. Save it before you leave.");
  }, [isKept]);

  useEffect(() => {
    const follow = () =>
      takeLink().then((linked) => linked && replace(linked, "Opened the link."), complain);
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  });

  return { work, generation, replace, update: (fields) => change(fields, 0) };
}
