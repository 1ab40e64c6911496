// How a check ends. Each takes its sentences, and leaves out those that are false or empty.

const ending = (status) => (...sentences) => ({ status, detail: sentences.filter(Boolean).join(" ") });
export const pass = ending("pass");
export const fail = ending("fail");
export const unproven = ending("unproven");
