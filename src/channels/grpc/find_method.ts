import { Buffer } from "node:buffer";
import protobuf from "protobufjs";
import protojson from "protobufjs/ext/protojson.js";
import { KarateError, messageOf } from "../../base/errors.ts";
import { didYouMean } from "../../base/nearest.ts";
import { shownPath } from "../../engine/files.ts";
import { loadProto, type ProtoSource } from "./load_proto.ts";

/** A method of a service, with its messages in protobuf's JSON mapping. */
export interface Method {
  /** `package.Service/Method` */
  name: string;
  requestStream: boolean;
  responseStream: boolean;
  encode(json: unknown): Buffer;
  /** Gives JSON text. */
  decode(bytes: Uint8Array): string;
}

/** `serviceName` may leave out the package, if that names only one service. */
export function findMethod(source: ProtoSource, serviceName: string, methodName: string): Method {
  const service = findService(source, serviceName);
  const method = service.methodsArray.find(({ name }) => name === methodName);
  if (!method) {
    const names = service.methodsArray.map(({ name }) => name);
    throw new KarateError(`${nameOf(service)} has no method "${methodName}"${didYouMean(methodName, names)}`, {
      hint: `its methods are ${names.join(", ")}`,
    });
  }
  const request = method.resolvedRequestType!;
  const response = method.resolvedResponseType!;
  return {
    name: `${nameOf(service)}/${method.name}`,
    requestStream: method.requestStream === true,
    responseStream: method.responseStream === true,
    encode: (json) => encode(request, json),
    decode: (bytes) => protojson.toJsonString(response, response.decode(bytes)),
  };
}

function findService(source: ProtoSource, wanted: string): protobuf.Service {
  const services = servicesIn(loadProto(source));
  const exact = services.find((service) => nameOf(service) === wanted);
  const found = exact ? [exact] : services.filter(({ name }) => name === wanted);
  if (found.length === 1) return found[0];
  const file = shownPath(source.file);
  const hint = services.length > 0 ? `its services are ${services.map(nameOf).join(", ")}` : undefined;
  if (found.length > 1) throw new KarateError(`${file} has several services "${wanted}"; give the package`, { hint });
  const names = services.flatMap((service) => [service.name, nameOf(service)]);
  throw new KarateError(`${file} has no service "${wanted}"${didYouMean(wanted, names)}`, { hint });
}

function servicesIn({ nestedArray }: protobuf.NamespaceBase): protobuf.Service[] {
  return nestedArray.flatMap((member) =>
    member instanceof protobuf.Service ? [member] : member instanceof protobuf.Namespace ? servicesIn(member) : []
  );
}

function encode(type: protobuf.Type, json: unknown): Buffer {
  try {
    return Buffer.from(type.encode(protojson.fromJson(type, json)).finish());
  } catch (error) {
    throw new KarateError(`the message is not a valid ${nameOf(type)}: ${messageOf(error).replace(/^\./, "")}`, {
      hint: `its fields are ${type.fieldsArray.map(({ jsonName }) => jsonName).join(", ") || "none"}`,
    });
  }
}

function nameOf({ fullName }: protobuf.ReflectionObject): string {
  return fullName.slice(1);
}
