package drowse.launcher.platform;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Encodes the terms of ACPI Machine Language that the tables use (ACPI 6.5 §20.2). A term is a
 * string with one byte in each character, so that terms join with a plus. No user's text gets here.
 */
final class Aml {
  static final String SYSTEM_MEMORY = bytes(0);
  static final String PCI_CONFIG = bytes(2);

  private static final int NAME_LENGTH = 4;
  private static final int LONGEST_PACKAGE = 0xfff;

  private Aml() {}

  /** Takes a path as ASL writes it, such as {@code \\_SB.PCI0}. */
  static String path(String text) {
    boolean rooted = text.startsWith("\\");
    List<String> names =
        Stream.of(text.substring(rooted ? 1 : 0).split("\\."))
            .map(name -> name + "_".repeat(NAME_LENGTH - name.length()))
            .toList();
    return (rooted ? "\\" : "")
        + (names.size() > 1 ? bytes(0x2f, names.size()) : "")
        + String.join("", names);
  }

  static String integer(int value) {
    return bytes(0x0c) + dword(value);
  }

  static String string(String ascii) {
    return bytes(0x0d) + ascii + bytes(0);
  }

  static String buffer(String content) {
    return bytes(0x11) + sized(integer(content.length()) + content);
  }

  /** The first three groups are little-endian (§19.6.142). */
  static String uuid(String text) {
    byte[] plain = HexFormat.of().parseHex(text.replace("-", ""));
    return buffer(
        bytes(
            IntStream.of(3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15)
                .map(i -> plain[i] & 0xff)
                .toArray()));
  }

  static String list(String... items) {
    return bytes(0x12) + sized(bytes(items.length) + String.join("", items));
  }

  static String name(String name, String value) {
    return bytes(0x08) + path(name) + value;
  }

  static String scope(String name, String... body) {
    return bytes(0x10) + sized(path(name) + String.join("", body));
  }

  static String device(String name, String... body) {
    return bytes(0x5b, 0x82) + sized(path(name) + String.join("", body));
  }

  /** It may be off in any sleep state, and has no order among others. */
  static String powerResource(String name, String... body) {
    return bytes(0x5b, 0x84) + sized(path(name) + bytes(0, 0, 0) + String.join("", body));
  }

  /** Serialized, so that it may make names of its own. */
  static String method(String name, int arguments, String... body) {
    return bytes(0x14) + sized(path(name) + bytes(arguments | 8) + String.join("", body));
  }

  /** A register of 1, 2 or 4 bytes, which is always accessed whole, in a region of its own. */
  static String register(String name, String space, int address, int size) {
    String region = "R" + path(name).substring(1);
    int access = Integer.numberOfTrailingZeros(size) + 1;
    return bytes(0x5b, 0x80)
        + region
        + space
        + integer(address)
        + integer(size)
        + bytes(0x5b, 0x81)
        + sized(region + bytes(access) + path(name) + bytes(size * Byte.SIZE));
  }

  /** Names the first dword of a buffer. */
  static String firstDword(String buffer, String name) {
    return bytes(0x8a) + buffer + integer(0) + path(name);
  }

  static String argument(int index) {
    return bytes(0x68 + index);
  }

  static String store(String value, String name) {
    return bytes(0x70) + value + path(name);
  }

  static String ifEqual(String one, String other, String... body) {
    return bytes(0xa0) + sized(bytes(0x93) + one + other + String.join("", body));
  }

  static String returns(String value) {
    return bytes(0xa4) + value;
  }

  static String word(int value) {
    return bytes(value & 0xff, value >>> 8 & 0xff);
  }

  static String dword(int value) {
    return word(value) + word(value >>> 16);
  }

  static String bytes(int... values) {
    return new String(values, 0, values.length);
  }

  /** Puts a two-byte PkgLength, which counts itself, in front. */
  private static String sized(String body) {
    int length = body.length() + 2;
    if (length > LONGEST_PACKAGE) {
      throw new IllegalStateException("an AML package of " + length + " bytes");
    }
    return bytes(0x40 | (length & 0xf), length >> 4) + body;
  }
}
