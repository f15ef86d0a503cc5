package drowse.launcher.twin;

import drowse.nvme.identify.IdentifyField;
import drowse.nvme.text.Names;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The fields of Identify Controller (NVMe 2.3 Figure 328) that shape a twin, by nvme-cli's names.
 */
enum Field {
  VID(IdentifyField.VID, Notation.HEX),
  SSVID(IdentifyField.SSVID, Notation.HEX),
  SN(IdentifyField.SN, Notation.TEXT),
  MN(IdentifyField.MN, Notation.TEXT),
  FR(IdentifyField.FR, Notation.TEXT),
  IEEE(IdentifyField.IEEE, Notation.HEX),
  MDTS(IdentifyField.MDTS, Notation.DECIMAL),
  CNTLID(IdentifyField.CNTLID, Notation.HEX),
  VER(IdentifyField.VER, Notation.HEX),
  RTD3R(IdentifyField.RTD3R, Notation.HEX),
  RTD3E(IdentifyField.RTD3E, Notation.HEX),
  OAES(IdentifyField.OAES, Notation.HEX),
  CTRATT(IdentifyField.CTRATT, Notation.HEX),
  OACS(IdentifyField.OACS, Notation.HEX),
  LPA(IdentifyField.LPA, Notation.HEX),
  NPSS(IdentifyField.NPSS, Notation.DECIMAL),
  APSTA(IdentifyField.APSTA, Notation.HEX),
  WCTEMP(IdentifyField.WCTEMP, Notation.DECIMAL),
  CCTEMP(IdentifyField.CCTEMP, Notation.DECIMAL),
  HMPRE(IdentifyField.HMPRE, Notation.DECIMAL),
  HMMIN(IdentifyField.HMMIN, Notation.DECIMAL),
  EDSTT(IdentifyField.EDSTT, Notation.DECIMAL),
  HCTMA(IdentifyField.HCTMA, Notation.HEX),
  MNTMT(IdentifyField.MNTMT, Notation.DECIMAL),
  MXTMT(IdentifyField.MXTMT, Notation.DECIMAL),
  NN(IdentifyField.NN, Notation.DECIMAL),
  ONCS(IdentifyField.ONCS, Notation.HEX),
  VWC(IdentifyField.VWC, Notation.HEX),
  SGLS(IdentifyField.SGLS, Notation.HEX);

  /** How nvme-cli prints a field as text. Its early versions leave out the 0x. */
  enum Notation {
    TEXT,
    HEX,
    DECIMAL
  }

  final int offset;
  final int bytes;
  final Notation notation;

  Field(IdentifyField place, Notation notation) {
    offset = place.offset();
    bytes = place.bytes();
    this.notation = notation;
  }

  static Field of(IdentifyField place) {
    return valueOf(place.name());
  }

  static Optional<Field> named(String name) {
    return Stream.of(values()).filter(field -> Names.of(field).equals(name)).findFirst();
  }
}
