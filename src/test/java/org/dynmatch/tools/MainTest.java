package org.dynmatch.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  @ParameterizedTest
  @ValueSource(strings = {"--help", "demo --help", "bench --help", "bench-neo4j -h"})
  void everyCommandHasHelp(String words) {
    Run run = Run.of((Object[]) words.split(" ", -1));
    assertThat(run.status()).isZero();
    assertThat(run.out()).startsWith("Usage: dynmatch");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bnech | bnech
          bench | Name a file
          bench missing.seq | missing.seq: no such file
          bench --batch 0 x | --batch must be from 1
          bench --batch many x | --batch
          bench --undo NaN x | --undo must be from 0 to 100
          bench --algorithms gredy x | Did you mean 'greedy'?
          bench --algorithms rw:3 x | Invalid value 3 for `epsilon`
          bench --algorithms rw:0.1:epsilon=0.2 x | gives epsilon twice
          bench --algorithms blossom:lazy x | 'lazy' is not key=value
          bench --generate ring:1000 | Cannot generate 'ring:1000'
          bench --generate star:9999999999 | must be from 100 to 50,000,000
          bench --generate star:100,star:100 | Two sequences are named
          bench --csv missing/out.csv x | there is no directory
          bench --peer missing x | is not an executable file
          demo missing.csv | missing.csv: no such file
          demo --algorithm static | Unknown algorithm
          demo x --algorithm exact:excludeProperty=no | forbidden pairs with --exclude
          demo x --algorithm exact:capacityProperty=n | --capacities
          demo --port 7687 | --port needs --serve
          demo pom.xml --out ./pom.xml | Will not overwrite the input
          bench-neo4j --relationships 5 | --relationships must be from 1,000
          bench-neo4j --relationships 1000 | at least twice --batch times --clients
          bench-neo4j --parts all | --parts
          """)
  void aMistakeGetsOneLine(String words, String message) {
    Run run = Run.of((Object[]) words.split(" ", -1));
    assertThat(run.status()).isPositive();
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).startsWith("dynmatch: ").contains(message);
  }
}
