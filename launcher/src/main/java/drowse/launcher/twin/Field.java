package drowse.launcher.twin;

import drowse.nvme.text.Names;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The fields of Identify Controller (NVMe 2.3 Figure 328) that shape a twin, by nvme-cli's names.
 */
enum Field {
  VID(0, 2, Notation.HEX),
  SSVID(2, 2, Notation.HEX),
  SN(4, 20, Notation.TEXT),
  MN(24, 40, Notation.TEXT),
  FR(64, 8, Notation.TEXT),
  IEEE(73, 3, Notation.HEX),
  MDTS(77, 1, Notation.DECIMAL),
  CNTLID(78, 2, Notation.HEX),
  VER(80, 4, Notation.HEX),
  RTD3R(84, 4, Notation.HEX),
  RTD3E(88, 4, Notation.HEX),
  OAES(92, 4, Notation.HEX),
  CTRATT(96, 4, Notation.HEX),
  OACS(256, 2, Notation.HEX),
  LPA(261, 1, Notation.HEX),
  NPSS(263, 1, Notation.DECIMAL),
  APSTA(265, 1, Notation.HEX),
  WCTEMP(266, 2, Notation.DECIMAL),
  CCTEMP(268, 2, Notation.DECIMAL),
  HMPRE(272, 4, Notation.DECIMAL),
  HMMIN(276, 4, Notation.DECIMAL),
  HCTMA(322, 2, Notation.HEX),
  MNTMT(324, 2, Notation.DECIMAL),
  MXTMT(326, 2, Notation.DECIMAL),
  NN(516, 4, Notation.DECIMAL),
  ONCS(520, 2, Notation.HEX),
  VWC(525, 1, Notation.HEX),
  SGLS(536, 4, Notation.HEX);

  /** How nvme-cli prints a field as text. Its early versions leave out the 0x. */
  enum Notation {
    TEXT,
    HEX,
    DECIMAL
  }

  final int offset;
  final int bytes;
  final Notation notation;

  Field(int offset, int bytes, Notation notation) {
    this.offset = offset;
    this.bytes = bytes;
    this.notation = notation;
  }

  static Optional<Field> named(String name) {
    return Stream.of(values()).filter(field -> Names.of(field).equals(name)).findFirst();
  }
}
