const INTERVAL_MS = 150;

/**
 * Calls `onChange` when a file has changed and then stayed as it is for a moment. Gives a function that ends the watch.
 * It polls, because events are lost when an editor replaces a file, and on a container's mounted folders.
 */
export function watchFiles(paths: string[], onChange: () => void): () => void {
  let reported = stampOf(paths);
  let previous = reported;
  const timer = setInterval(() => {
    const stamp = stampOf(paths);
    if (stamp === previous && stamp !== reported) {
      reported = stamp;
      onChange();
    }
    previous = stamp;
  }, INTERVAL_MS);
  return () => clearInterval(timer);
}

function stampOf(paths: string[]): string {
  return paths.map((path) => {
    try {
      const { mtime, size, ino } = Deno.statSync(path);
      return `${mtime?.getTime()} ${size} ${ino}`;
    } catch {
      return "missing";
    }
  }).join();
}
