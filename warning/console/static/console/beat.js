// In a worker, since a hidden tab's own timers may be slowed to one a minute.
setInterval(() => postMessage(null), 1000);
