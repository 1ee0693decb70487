const cards = new Map();
const note = document.querySelector("#note");
const search = document.querySelector("#search");
const always = (fault) => ({ faults: [{ left: 1e9, ...fault }] });
const CARRIERS = {
  normal: {},
  slow: { latency: 3 },
  429: always({ status: 429 }),
  500: always({ status: 500 }),
  silent: always({ accepted: true, silent: true }),
  quiet: { receipts: "none" },
};

async function act(action, body) {
  const headers = { "Content-Type": "application/json" };
  await fetch(`/control/${action}`, { method: "POST", headers, body: JSON.stringify(body) });
  refresh();
}

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function newCard({ address: number, name }) {
  const card = document.querySelector("#phone").content.firstElementChild.cloneNode(true);
  card.setAttribute("aria-label", `${name} ${number}`.trim());
  card.querySelector("h2").textContent = name || number;
  card.querySelector(".address").textContent = name ? number : "";
  card.querySelector(".controls").hidden = number.includes("@");
  card.querySelector("form").onsubmit = (event) => {
    event.preventDefault();
    act("send", { number, body: event.target.body.value });
    event.target.reset();
  };
  card.querySelector("select").onchange = (event) => act("behave", { number, calls: event.target.value });
  for (const button of card.querySelectorAll("[data-do]")) {
    const action = button.dataset.do;
    button.onclick = () => act(action, action === "dial" ? { number } : { sid: card.dataset.call });
  }
  for (const keys of "1234567890*#") {
    const button = card.querySelector(".keys").appendChild(element("button", keys));
    button.onclick = () => act("press", { sid: card.dataset.call, keys });
  }
  return card;
}

function bubble(item) {
  const time = new Date(item.at * 1000).toLocaleTimeString();
  const box = element("div", "", item.kind);
  box.append(element("small", item.kind === "call" ? `${time} Call: ${item.status}` : time));
  for (const part of item.text.split(/(http:\/\/127\.0\.0\.1\S+)/)) {
    const isLink = part.startsWith("http://127.0.0.1:");
    box.append(isLink ? Object.assign(element("a", part), { href: part, target: "_blank" }) : part);
  }
  return box;
}

function show(card, phone) {
  const now = JSON.stringify(phone);
  if (card.shown === now) return;
  card.shown = now;
  const call = phone.items.findLast((item) => ["ringing", "in-progress"].includes(item.status));
  const log = card.querySelector(".log");
  card.dataset.call = call?.sid ?? "";
  card.className = call?.status ?? "";
  card.querySelector(".keys").hidden = call?.status !== "in-progress";
  card.querySelector("[data-do=answer]").hidden = call?.status !== "ringing";
  card.querySelector("[data-do=hang_up]").hidden = !call;
  card.querySelector("[data-do=dial]").hidden = Boolean(call);
  card.querySelector("select").value = phone.calls;
  log.replaceChildren(...phone.items.map(bubble));
  log.scrollTop = log.scrollHeight;
}

async function refresh() {
  let state;
  try {
    state = await (await fetch(`/control/phones?q=${encodeURIComponent(search.value)}`)).json();
  } catch {
    note.textContent = "The sandbox has stopped.";
    return;
  }
  const wanted = new Set(state.phones.map((phone) => phone.address));
  for (const [address, card] of cards) {
    if (!wanted.has(address) && !card.contains(document.activeElement)) {
      card.remove();
      cards.delete(address);
    }
  }
  // New phones go in front; the others stay put, so that nothing moves under a typist.
  for (const phone of state.phones.toReversed()) {
    if (!cards.has(phone.address)) {
      cards.set(phone.address, newCard(phone));
      document.querySelector("#phones").prepend(cards.get(phone.address));
    }
    show(cards.get(phone.address), phone);
  }
  const idle = "A phone appears when it is texted or called, or when you search for it.";
  note.textContent = state.more ? `${state.more} more phones: search to find one.` : idle;
}

document.querySelector("#carrier").onchange = (event) =>
  act("carrier", { latency: 0, receipts: "normal", faults: [], ...CARRIERS[event.target.value] });
search.oninput = refresh;
setInterval(refresh, 700);
refresh();
