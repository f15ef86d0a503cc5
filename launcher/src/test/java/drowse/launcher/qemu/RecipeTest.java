package drowse.launcher.qemu;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.host.Shell;
import drowse.launcher.platform.Platform;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class RecipeTest {
  private static final Path SOCKET = Path.of("/run/it's <a> & \"b\"");

  @Test
  void libvirtReadsBackTheWordsThatAShellWould() throws Exception {
    String xml =
        "<domain>" + Recipe.LIBVIRT.text(Platform.PLAIN, List.of(SOCKET), 1024) + "</domain>";
    NodeList arguments =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(xml)))
            .getElementsByTagName("arg");
    assertThat(
            IntStream.range(0, arguments.getLength())
                .mapToObj(
                    i -> arguments.item(i).getAttributes().getNamedItem("value").getNodeValue()))
        .containsExactlyElementsOf(
            Shell.words(Recipe.PORT.text(Platform.PLAIN, List.of(SOCKET), 1024)));
  }

  @Test
  void virtmeNgsOptionsSurviveTwoShells() {
    List<String> words = Shell.words(Recipe.VIRTME_NG.text(Platform.PLAIN, List.of(SOCKET), 1536));
    assertThat(words).containsSequence("--memory", "1536M", "--numa", "1536M");
    assertThat(Shell.words(words.getLast()))
        .endsWith(
            Shell.words(Recipe.PORT.text(Platform.PLAIN, List.of(SOCKET), 1024))
                .toArray(String[]::new));
  }
}
