package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.LockedFile;
import drowse.launcher.scenario.Verdict.Kind;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Results as the JUnit XML that CI systems read. */
public final class JunitReport {
  private static final Pattern NOT_XML =
      Pattern.compile("[^\\t\\n\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

  private JunitReport() {}

  public static void write(Path file, List<Result> results) {
    try {
      Path folder = file.getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      LockedFile.checkNotHeld(file);
      Files.writeString(file, render(results));
    } catch (IOException e) {
      throw new BadInputException("--junit " + file + ": " + IoErrors.reason(e), e);
    } catch (XMLStreamException e) {
      throw new CannotRunException("--junit " + file + ": " + e.getMessage(), e);
    }
  }

  private static String render(List<Result> results) throws XMLStreamException {
    StringWriter text = new StringWriter();
    XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
    xml.writeStartDocument("UTF-8", "1.0");
    open(xml, "testsuites");
    open(xml, "testsuite");
    xml.writeAttribute("name", "drowse");
    xml.writeAttribute("tests", Integer.toString(results.size()));
    xml.writeAttribute("failures", Long.toString(Result.count(results, Kind.FAILED)));
    xml.writeAttribute(
        "errors", Long.toString(Result.count(results, Kind.NOT_TESTED, Kind.BAD_FILE)));
    xml.writeAttribute(
        "skipped", Long.toString(Result.count(results, Kind.SKIPPED, Kind.KNOWN_FAILURE)));
    xml.writeAttribute(
        "time", seconds(results.stream().map(Result::time).reduce(Duration.ZERO, Duration::plus)));
    for (Result result : results) {
      add(xml, result);
    }
    xml.writeEndDocument();
    xml.close();
    return text + "\n";
  }

  private static void add(XMLStreamWriter xml, Result result) throws XMLStreamException {
    Verdict verdict = result.verdict();
    open(xml, "testcase");
    xml.writeAttribute("classname", "drowse");
    xml.writeAttribute("name", legal(result.name()));
    xml.writeAttribute("time", seconds(result.time()));
    if (verdict.kind() != Kind.PASSED) {
      open(xml, verdict.isOk() ? "skipped" : verdict.kind() == Kind.FAILED ? "failure" : "error");
      xml.writeAttribute("message", legal(verdict.headline()));
      close(xml, Stream.concat(verdict.reasons().stream(), result.pointers().stream()).toList());
    }
    if (!result.output().isEmpty()) {
      open(xml, "system-out");
      close(xml, result.output());
    }
    xml.writeEndElement();
  }

  private static void open(XMLStreamWriter xml, String element) throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeStartElement(element);
  }

  private static void close(XMLStreamWriter xml, List<String> lines) throws XMLStreamException {
    xml.writeCharacters(legal(String.join("\n", lines)));
    xml.writeEndElement();
  }

  private static String legal(String text) {
    return NOT_XML.matcher(text).replaceAll("?");
  }

  private static String seconds(Duration time) {
    return BigDecimal.valueOf(time.toMillis(), 3).toPlainString();
  }
}
