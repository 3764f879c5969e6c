// Dropping files, and saying at once if they are past a limit. The page works without it, and the server checks again.
const form = document.getElementById("upload");
if (form) {
  const { files, folder } = form.elements;
  const notice = form.querySelector("[role=alert]");
  const progress = form.querySelector("progress");
  const limits = form.dataset;
  const isSpreadsheet = (file) => files.accept.split(",").some((suffix) => file.name.toLowerCase().endsWith(suffix));

  // Of a folder, only the spreadsheets are sent, and the names of the rest.
  folder.addEventListener("change", () => {
    const kept = new DataTransfer();
    for (const file of folder.files) {
      kept.items.add(isSpreadsheet(file) ? file : new File([], file.webkitRelativePath || file.name));
    }
    folder.files = kept.files;
  });

  form.addEventListener("submit", (event) => {
    const chosen = [...files.files, ...[...folder.files].filter(isSpreadsheet)];
    const large = chosen.find((file) => file.size > limits.fileBytes);
    const tooMuch = chosen.length > limits.files || chosen.reduce((sum, file) => sum + file.size, 0) > limits.bytes;
    notice.textContent = large ? limits.tooLarge.replace("{name}", () => large.name) : tooMuch ? limits.tooMuch : "";
    notice.hidden = !notice.textContent;
    progress.hidden = !notice.hidden;
    if (!notice.hidden) event.preventDefault();
  });

  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    form.reset();
    if ([...event.dataTransfer.items].some((item) => item.webkitGetAsEntry()?.isDirectory)) {
      notice.textContent = limits.noFolder;
      notice.hidden = false;
    } else {
      files.files = event.dataTransfer.files;
      form.requestSubmit();
    }
  });
  window.addEventListener("pageshow", () => (progress.hidden = true));
}
