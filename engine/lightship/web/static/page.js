// Dropping files, and saying at once if they are past a limit. The server checks again.
const form = document.getElementById("upload");
if (form) {
  const { files, folder } = form.elements;
  const notice = form.querySelector("[role=alert]");
  const progress = form.querySelector("progress");
  const limits = form.dataset;
  const canBeChecked = (file) => files.accept.split(",").some((suffix) => file.name.toLowerCase().endsWith(suffix));

  // Of a folder, only what can be checked is sent, and the names of the rest.
  folder.addEventListener("change", () => {
    const kept = new DataTransfer();
    for (const file of folder.files) {
      kept.items.add(canBeChecked(file) ? file : new File([], file.webkitRelativePath || file.name));
    }
    folder.files = kept.files;
  });

  form.addEventListener("submit", (event) => {
    const chosen = [...files.files, ...[...folder.files].filter(canBeChecked)];
    const large = chosen.find((file) => file.size > limits.fileBytes && !/\.zip$/i.test(file.name));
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

// What has been typed is carried to the page in the other language.
const fields = [...document.querySelectorAll("select, input:not([type=file], [type=hidden])")];
const keyOf = (field) => `${field.form?.getAttribute("id")} ${field.name}`;
const carried = new Map(JSON.parse(sessionStorage.getItem("typed")));
if (fields.length) sessionStorage.removeItem("typed"); // a page of progress may come first
for (const field of fields.filter((own) => carried.has(keyOf(own)))) {
  if (field.value !== carried.get(keyOf(field))) field.closest("details")?.setAttribute("open", "");
  field.value = carried.get(keyOf(field));
}
document.getElementById("language").addEventListener("click", () => {
  sessionStorage.setItem("typed", JSON.stringify(fields.map((field) => [keyOf(field), field.value])));
});

// A class's rows come in as their files are done.
async function fillPending() {
  if (!document.querySelector("[data-pending]")) return;
  const answer = await fetch(location.href).catch(() => null);
  if (!answer?.ok) return location.reload();
  const fresh = new DOMParser().parseFromString(await answer.text(), "text/html");
  for (const old of document.querySelectorAll("[data-pending]")) {
    const now = fresh.getElementById(old.id);
    if (now && !now.isEqualNode(old)) old.replaceWith(now);
  }
  setTimeout(fillPending, 500);
}
fillPending();
