package drowse.vfio.protocol;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import drowse.vfio.linux.ErrnoException;
import io.netty.buffer.ByteBuf;
import java.nio.charset.StandardCharsets;

/** Answers VERSION. */
final class Negotiation {
  private static final int MAJOR = 0;
  private static final int MINOR = 1;
  private static final String CAPABILITIES = "capabilities";
  private static final String WRITE_MULTIPLE = "write_multiple";

  private Negotiation() {}

  static void answer(Request request, ByteBuf reply) throws ErrnoException {
    ByteBuf payload = request.payload(4);
    int major = payload.readUnsignedShortLE();
    int minor = payload.readUnsignedShortLE();
    if (major != MAJOR) {
      throw new ErrnoException(
          ErrnoException.ENOTSUP,
          "it speaks version " + major + "." + minor + ", not " + MAJOR + "." + MINOR);
    }
    // Kept short: QEMU refuses a reply that is longer than its request.
    JsonObject ours = new JsonObject();
    ours.addProperty("max_msg_fds", Limits.MAX_DESCRIPTORS);
    ours.addProperty("max_data_xfer_size", Limits.MAX_DATA_SIZE);
    ours.addProperty("max_dma_maps", Limits.MAX_DMA_MAPS);
    if (new JsonPrimitive(true).equals(offeredCapabilities(payload).get(WRITE_MULTIPLE))) {
      ours.addProperty(WRITE_MULTIPLE, true);
    }
    JsonObject json = new JsonObject();
    json.add(CAPABILITIES, ours);
    reply.writeShortLE(MAJOR).writeShortLE(Math.min(minor, MINOR));
    reply.writeBytes(json.toString().getBytes(StandardCharsets.UTF_8)).writeByte(0);
  }

  private static JsonObject offeredCapabilities(ByteBuf payload) throws ErrnoException {
    if (!payload.isReadable()) {
      return new JsonObject();
    }
    int length = payload.bytesBefore((byte) 0);
    if (length < 0) {
      throw ErrnoException.invalid("its capabilities do not end with a NUL");
    }
    String text = payload.toString(payload.readerIndex(), length, StandardCharsets.UTF_8);
    try {
      if (JsonParser.parseString(text) instanceof JsonObject json) {
        return json.get(CAPABILITIES) instanceof JsonObject offered ? offered : new JsonObject();
      }
    } catch (JsonParseException _) {
      // Refused below, like any other text that is no object.
    }
    throw ErrnoException.invalid("its capabilities are not a JSON object");
  }
}
