// One verification, as the page sees it: a worker to put questions to.

export class Job {
  #worker;
  #waiting = new Map();
  #nextId = 0;

  constructor(workerUrl, onProgress) {
    this.#worker = new Worker(workerUrl);
    this.#worker.onmessage = ({ data: { id, answer, error, progress } }) => {
      if (progress) return onProgress(progress);
      const { resolve, reject } = this.#waiting.get(id);
      this.#waiting.delete(id);
      return error === undefined ? resolve(answer) : reject(new Error(error));
    };
    this.#worker.onerror = () => {
      const error = new Error("This browser could not run the verifier. Try another, or run: lottery verify FILE");
      for (const { reject } of this.#waiting.values()) reject(error);
    };
  }

  ask(method, request) {
    return new Promise((resolve, reject) => {
      const id = this.#nextId++;
      this.#waiting.set(id, { resolve, reject });
      this.#worker.postMessage({ id, method, request });
    });
  }

  /** No answer arrives after this, not even one that was already on its way. */
  stop() {
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
  }
}
