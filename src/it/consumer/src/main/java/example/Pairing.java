package example;

import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;

public class Pairing {
  public static void main(String[] args) {
    try (Matcher matcher = Matcher.create(Algorithm.of("exact"))) {
      matcher.addEdge(1, 2);
      matcher.settle();

      matcher.addEdge(0, 1);
      matcher.addEdge(2, 3);
      matcher.settle((u, v, matched) -> System.out.println((matched ? "+ " : "- ") + u + " " + v));
      System.out.println(matcher.size() + " pairs, and 0 is with " + matcher.mate(0));
    }
  }
}
