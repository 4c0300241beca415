import { defineClass } from "../class_registry.ts";
import { JavaValue } from "../java_object.ts";

/** This machine's own addresses, which config files use to label a run. It looks up no names. */
export class InetAddress extends JavaValue {
  static {
    defineClass(this, "java.net.InetAddress");
  }
  constructor(readonly _name: string, readonly _address: string) {
    super();
  }
  static getLoopbackAddress = () => new InetAddress("localhost", "127.0.0.1");
  static getLocalHost(): InetAddress {
    const outward = Deno.networkInterfaces().find(({ family, address }) =>
      family === "IPv4" && !address.startsWith("127.")
    );
    return new InetAddress(Deno.hostname(), outward?.address ?? "127.0.0.1");
  }
  getHostName(): string {
    return this._name;
  }
  getCanonicalHostName(): string {
    return this._name;
  }
  getHostAddress(): string {
    return this._address;
  }
  override toString(): string {
    return `${this._name}/${this._address}`;
  }
}
