import { listener } from "./worker.js";

// A timer would wait for 4 ms each time.
const channel = new MessageChannel();
const nextTurn = () => new Promise((resolve) => {
  channel.port1.onmessage = resolve;
  channel.port2.postMessage(null);
});
const listen = listener((message) => postMessage(message), nextTurn);
onmessage = (event) => listen(event.data);
