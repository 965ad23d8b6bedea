// Loaded before the server, which has no setting for either: listen on loopback, and call no one.
const net = require("node:net");

const listen = net.Server.prototype.listen;
net.Server.prototype.listen = function (port, ...rest) {
  return listen.call(this, Number(port), "127.0.0.1", ...rest.filter((a) => typeof a === "function"));
};
net.Socket.prototype.connect = function () {
  throw new Error("the test server makes no connections");
};

const dgram = require("node:dgram");

const bind = dgram.Socket.prototype.bind;
dgram.Socket.prototype.bind = function (port, ...rest) {
  return bind.call(this, Number(port), "127.0.0.1", ...rest.filter((a) => typeof a === "function"));
};
