package drowse.launcher.twin;

import drowse.launcher.BadInputException;
import drowse.launcher.host.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;

/** Takes the text out of a saved MIME mail, or out of each mail of an mbox. */
final class Mail {
  private static final int DEEPEST_NESTING = 20;
  private static final Pattern MBOX_SEPARATOR =
      Pattern.compile("(?m)^From \\S++ [^\\n]{0,60}\\d{4}[^\\n]{0,10}\\n(?=[\\w-]++:)");
  private static final Pattern HEADER = Pattern.compile("[\\w-]++:");
  private static final Pattern ENCODED =
      Pattern.compile(
          "(?im)^Content-(?:Type:\\s*+(?:multipart/|message/|text/html)"
              + "|Transfer-Encoding:\\s*+(?:base64|quoted-printable))");

  /** {@link Paste} turns the tags that end a line into line ends. */
  private static final Pattern OTHER_TAG =
      Pattern.compile("(?i)<(?!br\\h?/?>|/p>|/div>)/?[a-z!][^<>]{0,2000}+>");

  private Mail() {}

  /** Empty unless the text is mail with something to decode. */
  static Optional<String> decode(String text, String source) {
    List<String> mails = List.of(MBOX_SEPARATOR.split(text.stripLeading()));
    if (mails.stream().noneMatch(Mail::isEncoded)) {
      return Optional.empty();
    }
    List<String> bodies = new ArrayList<>();
    for (String mail : mails) {
      bodies.add(isEncoded(mail) ? body(mail, source) : mail);
    }
    return Optional.of(String.join("\n\n", bodies));
  }

  private static boolean isEncoded(String mail) {
    return HEADER.matcher(mail).lookingAt() && ENCODED.matcher(mail.split("\n\n", 2)[0]).find();
  }

  private static String body(String mail, String source) {
    MimeTokenStream stream = new MimeTokenStream(MimeConfig.PERMISSIVE);
    stream.parse(new ByteArrayInputStream(mail.getBytes(StandardCharsets.UTF_8)));
    try {
      return String.join("\n\n", parts(stream, source, 0));
    } catch (IOException | MimeException e) {
      throw new BadInputException(source + ": this mail cannot be decoded: " + e.getMessage(), e);
    }
  }

  /** The texts up to the end of the multipart or message that the stream is in. */
  private static List<String> parts(MimeTokenStream stream, String source, int depth)
      throws IOException, MimeException {
    if (depth > DEEPEST_NESTING) {
      throw new IOException("its parts are nested over " + DEEPEST_NESTING + " deep");
    }
    List<String> texts = new ArrayList<>();
    while (true) {
      EntityState state = stream.next();
      switch (state) {
        case T_END_MULTIPART, T_END_MESSAGE, T_END_OF_STREAM -> {
          texts.removeIf(String::isBlank);
          return texts;
        }
        case T_BODY -> texts.add(text(stream, source));
        case T_START_MESSAGE -> texts.addAll(parts(stream, source, depth + 1));
        case T_START_MULTIPART -> {
          // Alternatives say the same, and the plainest comes first.
          boolean same = stream.getBodyDescriptor().getSubType().equals("alternative");
          List<String> inner = parts(stream, source, depth + 1);
          texts.addAll(same ? inner.stream().limit(1).toList() : inner);
        }
        default -> {}
      }
    }
  }

  private static String text(MimeTokenStream stream, String source) throws IOException {
    byte[] bytes = stream.getDecodedInputStream().readAllBytes();
    try {
      String text = TextFiles.decode(bytes, source);
      return stream.getBodyDescriptor().getSubType().equals("html")
          ? OTHER_TAG.matcher(text).replaceAll("")
          : text;
    } catch (BadInputException pictureOrArchive) {
      return "";
    }
  }
}
