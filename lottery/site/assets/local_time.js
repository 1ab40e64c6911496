// Adds the reader's own time to the date at the top, so that nobody comes to a draw hours late.

const stated = document.querySelector("#when time");
const instant = new Date(stated.dateTime);
if (instant.getTimezoneOffset() !== 0) {
  const local = instant.toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
  stated.after(` (${local} your time)`);
}
