package org.dynmatch.tools.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.dynmatch.tools.input.Sample.updates;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.dynmatch.tools.support.ToolException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class GraphFilesTest {
  private static final String NUMBERS = "+1/2 +2/3 +3/4";
  private static final String NAMES = "+Ann Lee/Zoë +Zoë/Bo +Bo/Cy";

  @TempDir Path directory;

  static Stream<Arguments> readable() {
    return Stream.of(
        arguments("g.txt", "# Nodes: 4\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t4\n", NUMBERS),
        arguments("g.txt", "1 2\n\n  2   3  # note\n// note\n3\t4", NUMBERS),
        arguments("g.txt", "1 2 0,5\n2 3 1,5\n3 4 2,5\n", NUMBERS),
        arguments("g.txt", "1 2\n2 1\n2 2\n2 3\n1 2\n3 4\n", NUMBERS),
        arguments("g.txt", "My little graph\n1 2\n2 3\n3 4\n", NUMBERS),
        arguments("g.txt", "Graph 2024\nfrom to\n1 2\n2 3\n3 4\n", NUMBERS),
        arguments("g.csv", "links,rechts\n1,2\n2,3\n3,4\n", NUMBERS),
        arguments("g.csv", "Report, March 2024\n\na,b,w\n1,2,9\n2,3,9\n,,\n3,4,9\n", NUMBERS),
        arguments("g.csv", "sep=;\nTitle;;\nx;y;w\n1;2;0,5\n2;3;1,5\n3;4;2,5\n", NUMBERS),
        arguments("g.csv", ",source,target\n0,1,2\n1,2,3\n2,3,4\n", NUMBERS),
        arguments("g.csv", "source,target\n1,2\n2.0,3\nsource,target\n3,4\n", NUMBERS),
        arguments("g.csv", "\"1\",\"2\",\"two\nlines\"\n\"2\",\"3\",\n\"3\", \"4\",x\n", NUMBERS),
        arguments("g.csv", "Ann Lee,Zoë\nZoë,Bo\nBo,Cy\n", NAMES),
        arguments(
            "g.tsv", "Who knows whom\nperson1\tperson2\nAnn Lee\tZoë\nZoë\tBo\nBo\tCy", NAMES),
        arguments("g.csv", "wer;wen;seit\nAnn Lee;Zoë;1\nZoe\u0308 ; Bo;2\nBo;Cy;3\n", NAMES),
        arguments("g.csv", "Team, May\nfrom,to\nAnn Lee,Zoë\nZoë,Bo\nBo,Cy\n", NAMES),
        arguments("g.txt", "\"Ann Lee\" Zoë\nZoë Bo\nBo Cy\n", NAMES),
        arguments("g.csv", "fahrer,fahrt\nd1,r1\nd2,r2\n", "+d1/r1 +d2/r2"),
        arguments("g.csv", "d1,r1\nd2,r2\nd3,r3\n", "+d1/r1 +d2/r2 +d3/r3"),
        arguments("g.csv", "node1,node2\nnode2,node3\n", "+node1/node2 +node2/node3"),
        arguments("g.csv", "person,buddy,project\nAnn Lee,Zoë,x\nZoë,Bo,x\nBo,Cy,y\n", NAMES),
        arguments("g.csv", "author,coauthor,project\n1,2,x\n2,3,x\n3,4,y\n", NUMBERS),
        arguments("g.csv", "wer,was,n,t\nBo,7,1,99\nCy,8,5,98\n", "+Bo/7 +Cy/8"),
        arguments("g.md", "```csv\nfrom,to\n1,2\n2,3\n3,4\n```\n", NUMBERS),
        arguments("g.csv", "id,driver,ride\n1,Bo,7\n2,Cy,8\n", "+Bo/7 +Cy/8"),
        arguments("g.csv", "\"#a\",\"b, c\"\n\"b, c\",d\n", "+#a/b, c +b, c/d"),
        arguments("out.g", "% sym unweighted\n% 3 4 4\n1 2 1 99\n2 3\t1\t5\n3 4 1 7\n", NUMBERS),
        arguments("out.g", "% asym signed\n1 2 +1\n2 3 -1\n3 4 -1\n", NUMBERS),
        arguments("out.g", "% bip unweighted\n1 1\n1 2\n2 1\n", "+1/1 +1/2 +2/1"),
        arguments("out.g", "% sym dynamic\n2 1 -1 30\n1 2 +1 10\n2 3 +1 20\n", "+1/2 +2/3 -2/1"),
        arguments(
            "out.g", "% asym dynamic\n1 2 +1\n2 1 +1\n1 2 -1\n2 3 1\n2 1 -1\n", "+1/2 +2/3 -2/1"),
        arguments("g.graph", "% note\n4 3\n2\n1 3\n% note\n2 4\n3\n\n\n", NUMBERS),
        arguments("g.graph", "Title\n4 3\n\n2\n\n1 3\n\n2 4\n\n3\n", NUMBERS),
        arguments("g.graph", "4 3 1\n2 9\n1 9 3 8\n2 8 4 7\n3 7\n", NUMBERS),
        arguments(
            "g.graph", "4 3 111 2\n1 5 5 2 9\n1 5 5 1 9 3 8\n1 5 5 2 8 4 7\n1 5 5 3 7", NUMBERS),
        arguments("g.graph", "5 2\n\n4\n\n2 5\n4\n", "+2/4 +4/5"),
        arguments("g.seq", "# 4 99\n1 1 2\n1 2 1\n0 3 4\n1 2 3\n0 2 1\n0 1 2\n", "+1/2 +2/3 -2/1"),
        arguments("g.seq", "op;u;v\n1;1;2;x\n1;2;3;x\n\n1;3;4;x\n", NUMBERS),
        arguments("g.txt", "# 3 2\n1 1 2\n0 1 2\n", "+1/2 -1/2"));
  }

  @ParameterizedTest
  @MethodSource("readable")
  void readsTheSameHoweverItWasSaved(String name, String text, String updates) throws IOException {
    assertThat(updates(read(name, text))).isEqualTo(updates);
    assertThat(updates(read(name, text.replace("\n", "\r\n")))).isEqualTo(updates);
    assertThat(updates(read(name + ".gz", gzip(text.getBytes(UTF_8))))).isEqualTo(updates);
    for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
      byte[] marked = ("\uFEFF" + text).getBytes(Charset.forName(encoding));
      assertThat(updates(read(name, marked))).as(encoding).isEqualTo(updates);
    }
    for (String encoding : List.of("UTF-16LE", "UTF-16BE")) {
      byte[] unmarked = text.getBytes(Charset.forName(encoding));
      assertThat(updates(read(name, unmarked))).as(encoding).isEqualTo(updates);
    }
  }

  static Stream<Arguments> broken() {
    return Stream.of(
        arguments("g.txt", "1 2\n2 3\n4\n", ":3: an edge needs two ids"),
        arguments("g.txt", "1 2\n2 x3\n3 4\n4 5\n", ":2: 'x3' is not a whole number"),
        arguments("g.txt", "l 2\n2 3\n3 4\n4 5\n", ":1: cannot tell whether"),
        arguments("g.csv", "1,2\n2,1.23457E+15\n3,4\n", ":2: '1.23457E+15' is not a whole"),
        arguments("g.csv", "ann,bo\ncy,di\n", ":1: cannot tell whether ['ann', 'bo'] is a header"),
        arguments("g.csv", "id,p,q\n1,2,3\n2,3,4\n", ":1: cannot tell which"),
        arguments("g.csv", "a,b\nb,c\n#java,c\n", ":3: cannot tell whether '#java,c' is a comment"),
        arguments("g.csv", "a,b\nb,\"c\nc,d\n", ":2: a quote is not closed"),
        arguments("g.csv", "from,to\nLee, Ann,b\nb,c\nc,d\n", ":2: ['Lee', 'Ann', 'b'] has more"),
        arguments("g.csv", "from,to\n", ": it has no edge"),
        arguments("g.csv", "", ": it has no edge"),
        arguments("g.csv", "PK\3\4rest", ": cannot read it: it is a zip archive"),
        arguments("g.csv", "source,target\nab,c\0d\n", ":2: this is not a text file"),
        arguments("g.mtx", "%%MatrixMarket matrix\n3 4 1\n1 2\n", ":1: expected a banner such as"),
        arguments("g.col", "p edge 2 1\ne 1 2\n", ":1: this is DIMACS"),
        arguments("g.seq", "# 3 2\n1 0 1\n3 1 2\n", ":3: expected '1 u v'"),
        arguments("g.seq", "1 0 1\n1 -1 2\n", ":2: a node id must be a whole number"),
        arguments("out.g", "% sym dynamic\n1 2 +1\n1 2 5\n", ":3: expected 'u v +1"),
        arguments("g.graph", "2 1\n2\n3\n", ":3: the neighbour 3 is not from 1 to 2"),
        arguments("g.graph", "3 2\n2\n1 3\n", ":3: node 2 lists 3, which does not list it"),
        arguments("g.graph", "2 1\n2\n1\n1\n", ":4: more lines than the 2 nodes"),
        arguments("g.graph", "2 1 1\n2\n1 5\n", ":2: a weight that the header announces"));
  }

  @ParameterizedTest
  @MethodSource("broken")
  void namesFileLineAndCause(String name, String text, String message) {
    assertThatThrownBy(() -> read(name, text))
        .isInstanceOf(ToolException.class)
        .hasMessageStartingWith(directory.resolve(name) + message);
  }

  @Test
  void flagsSettleWhatIsAmbiguous() throws IOException {
    assertThat(updates(read("g.csv", "a,b\nc,d\n", "--header"))).isEqualTo("+c/d");
    assertThat(updates(read("g.csv", "a,b\nc,d\n", "--no-header"))).isEqualTo("+a/b +c/d");
    assertThat(updates(read("g.csv", "id,p,q\n1,2,3\n", "--columns", "Q,2"))).isEqualTo("+3/2");
    assertThat(updates(read("g.csv", "1,2\n2,X\n2,3\n", "--names"))).isEqualTo("+1/2 +2/X +2/3");
    assertThat(updates(read("g.graph", "1 2\n", "--format", "EDGES"))).isEqualTo("+1/2");
    assertThat(read("g.csv", "1,1\n1,2\n", "--bipartite").sequence().nodeCount()).isEqualTo(3);
  }

  @Test
  void asksForALegacyEncoding() throws IOException {
    byte[] latin = "from,to\nZoë,Bo\n".getBytes(ISO_8859_1);
    assertThatThrownBy(() -> read("g.csv", latin)).hasMessageContainingAll(":2:", "--encoding");
    assertThat(updates(read("g.csv", latin, "--encoding", "windows-1252"))).isEqualTo("+Zoë/Bo");
  }

  @Test
  void refusesATruncatedArchive() throws IOException {
    byte[] whole = gzip("1 2\n2 3\n".getBytes(UTF_8));
    assertThatThrownBy(() -> read("g.txt.gz", Arrays.copyOf(whole, whole.length - 10)))
        .hasMessageEndingWith("the gzip data is cut short.");
  }

  @Test
  void hugeIdsTakeOneNodeEach() throws IOException {
    GraphFile file = read("g.seq", "# 2000000001 1\n1 2000000000 7\n");
    assertThat(file.sequence().nodeCount()).isEqualTo(2);
    assertThat(file.ids()).containsExactly("7", "2000000000");
    assertThat(read("g.graph", "2000000000 1\n2\n1\n").sequence().nodeCount()).isEqualTo(2);
  }

  @Test
  void saysWhatItSkippedOrAssumed() throws IOException {
    assertThat(read("g.csv", "mentor,mentee\na,b\nb,a\nc,c\n").notes())
        .containsExactly(
            "took line 1 for a title or header",
            "an id under both 'mentor' and 'mentee' is one node; pass --bipartite if it is two",
            "skipped repeated edges: 1",
            "skipped self-loops: 1; pass --bipartite if their ends are two nodes");
    assertThat(read("g.csv", "a,b\nb,A\n").notes())
        .containsExactly("letter case counts: 'a' and 'A' are two nodes");
  }

  @Test
  void namesTheColumnsThatItDidNotUse() throws IOException {
    assertThat(read("g.csv", "reviewer,paper,conflict\nAda,P1,yes\nAda,P2,\nBen,P1,\n").notes())
        .contains("did not use the columns ['conflict']; every row is a possible pair");
  }

  @Test
  void undoingReversesTheLastUpdates() throws IOException {
    GraphFile file = read("my.churn.seq", "1 1 2\n1 2 3\n0 1 2\n1 3 4\n");
    Sequence undone = file.sequence().thenUndo(50);
    assertThat(undone.name()).isEqualTo("my.churn");
    assertThat(updates(undone, file.ids())).isEqualTo("+1/2 +2/3 -1/2 +3/4 -3/4 +1/2");
  }

  private GraphFile read(String name, String text, String... flags) throws IOException {
    return read(name, text.getBytes(UTF_8), flags);
  }

  private GraphFile read(String name, byte[] bytes, String... flags) throws IOException {
    return new Sample(directory).read(name, bytes, flags);
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(bytes);
    }
    return zipped.toByteArray();
  }
}
