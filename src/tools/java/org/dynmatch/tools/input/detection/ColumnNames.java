package org.dynmatch.tools.input.detection;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;

/** What the words in a header say about the columns below them. */
public final class ColumnNames {
  private static final String PEOPLE =
      "person|user|driver|rider|employee|colleague|friend|worker|student|mentor|mentee|customer"
          + "|player|reviewer|author|actor|teacher|tutor|doctor|nurse|volunteer|applicant|candidate"
          + "|partner|opponent|manager|coauthor";
  private static final String THINGS =
      "item|ride|job|task|project|product|movie|paper|course|shift|room|vehicle|van|book|school"
          + "|hospital|trip|machine";
  private static final String KIND = "(" + PEOPLE + "|" + THINGS + "|node|vertex|vertices|name)";
  private static final String AFFIX = "(?:" + KIND + ")?(?:id|name)?";
  private static final Pattern FROM = end("source|src|from|start|left|head", "u");
  private static final Pattern TO = end("target|dst|dest|destination|to|end|right|tail", "v");
  private static final Pattern NODE =
      Pattern.compile("(?:first|second|other)?" + KIND + "s?(?:id|name)?[12ab]?|id[12ab]");
  private static final Pattern PERSON = Pattern.compile(PEOPLE);
  private static final Pattern PERSON_OR_THING = Pattern.compile(PEOPLE + "|" + THINGS);
  private static final Pattern PART_OF_NAME = Pattern.compile("(first|last|given|family|sur)name");
  private static final Pattern ID_SPACE = Pattern.compile(".*:(?:START|END)_ID\\((.+)\\)");
  private static final Pattern ROW_NUMBER =
      Pattern.compile("|id|index|row|rowid|no|nr|edge|edgeid|unnamed0");
  private static final Pattern ONE_SET =
      Pattern.compile("source\ntarget|from\nto|(.*)1\n\\1[2]|(.*)a\n\\2b");
  private static final Pattern RANK = Pattern.compile("(?i)choice|^\\d+\\p{L}{2}\\b");
  private static final Pattern UNNAMED = Pattern.compile("(V|X|Var|Column ?)[12]");
  private static final Set<String> IDENTIFIERS = Set.of("id", "name", "label");
  private static final Set<String> WEIGHTS =
      Set.of(
          "weight",
          "weights",
          "w",
          "cost",
          "costs",
          "price",
          "distance",
          "dist",
          "km",
          "kilometres",
          "kilometers",
          "metres",
          "meters",
          "miles",
          "length",
          "minutes",
          "duration",
          "score",
          "rating",
          "value",
          "affinity",
          "similarity",
          "preference",
          "priority",
          "rank",
          "profit",
          "gain",
          "bid");
  private static final Set<String> CAPACITIES =
      Set.of(
          "capacity",
          "capacities",
          "cap",
          "seats",
          "places",
          "slots",
          "load",
          "quota",
          "limit",
          "max");
  private static final Set<String> TOTALS =
      Set.of("total", "totals", "sum", "grandtotal", "average", "mean");

  private ColumnNames() {}

  /** Whether these cells are plainly the names of columns. */
  public static boolean isHeader(List<String> cells) {
    return fromAndTo(cells).length == 2
        || joinedEnds(cells) >= 0
        || cells.stream().filter(cell -> isNode(cell) || hasIdentifier(cell)).count() >= 2;
  }

  /** Whether this is what R or a spreadsheet calls a first or second column that has no name. */
  static boolean isUnnamed(String cell) {
    return UNNAMED.matcher(cell).matches();
  }

  /** Returns the two columns with names such as "source" and "target", or none. */
  static int[] fromAndTo(List<String> header) {
    int from = best(header, matching(header, cell -> FROM.matcher(plain(cell)).matches()));
    int to = best(header, matching(header, cell -> TO.matcher(plain(cell)).matches()));
    return from < 0 || to < 0 ? new int[0] : new int[] {Math.min(from, to), Math.max(from, to)};
  }

  /** Returns one column for each node that the header names by a word such as "driver". */
  static int[] knownNodes(List<String> header) {
    return onePerNode(header, ColumnNames::isNode);
  }

  /** The same for any word that comes with "id" or "name". */
  static int[] identifiedNodes(List<String> header) {
    return onePerNode(header, cell -> isNode(cell) || (hasIdentifier(cell) && !isRowNumber(cell)));
  }

  /** Returns the column in which Cytoscape joins both ends, as "a (type) b", or -1. */
  static int joinedEnds(List<String> header) {
    return header.indexOf("shared name");
  }

  /** Whether two columns describe the same node, as its id and its name do. */
  static boolean describeOneNode(String first, String second) {
    return hasIdentifier(first)
        && hasIdentifier(second)
        && subject(first).equals(subject(second))
        && !plain(first).equals(plain(second));
  }

  /**
   * Whether one id cannot mean the same node under both names. A user is never a movie, but a
   * mentor may well be a mentee too.
   */
  public static boolean plainlyDiffer(String first, String second) {
    Matcher firstSpace = ID_SPACE.matcher(first);
    Matcher secondSpace = ID_SPACE.matcher(second);
    if (firstSpace.matches() && secondSpace.matches()) {
      return !firstSpace.group(1).equals(secondSpace.group(1));
    }
    String one = kind(first);
    String other = kind(second);
    return !one.isEmpty()
        && !other.isEmpty()
        && !one.equals(other)
        && !(PERSON.matcher(one).matches() && PERSON.matcher(other).matches());
  }

  /**
   * Whether both names speak of one kind of node, as "from" and "to", or "node1" and "node2" do.
   */
  public static boolean plainlyAgree(String first, String second) {
    return (fromAndTo(List.of(first, second)).length == 2 && kind(first).equals(kind(second)))
        || stem(first).equals(stem(second));
  }

  /**
   * Whether the names differ only in a number or letter at their ends, as "Job 1" and "Job 2" do.
   */
  public static boolean isSeries(List<String> names) {
    return names.stream().noneMatch(name -> stem(name).equals(plain(name)))
        && names.stream().map(ColumnNames::stem).distinct().count() == 1;
  }

  static boolean isNode(String cell) {
    return NODE.matcher(plain(cell)).matches();
  }

  static boolean isRowNumber(String cell) {
    return ROW_NUMBER.matcher(plain(cell)).matches();
  }

  /** Whether this is "start", which beside "driver" and "ride" is a time. */
  static boolean mayBeTime(String cell) {
    return cell.strip().equalsIgnoreCase("start");
  }

  static boolean isWeight(String cell) {
    return !hasIdentifier(cell) && words(cell).stream().anyMatch(WEIGHTS::contains);
  }

  public static boolean isMinimum(String cell) {
    return words(cell).stream().anyMatch(word -> word.matches("min(imums?)?"));
  }

  /**
   * Whether the names say that an id under both is one node, as "source" and "target" or "player 1"
   * and "player 2" do.
   */
  public static boolean settleOneSet(String first, String second) {
    String both = first.toLowerCase(Locale.ROOT) + '\n' + second.toLowerCase(Locale.ROOT);
    return ONE_SET.matcher(both).matches();
  }

  /** Whether this heads a rank, as "choice 2" and "2nd" do. */
  static boolean isRank(String cell) {
    return RANK.matcher(cell).find();
  }

  static int wordCount(String cell) {
    return words(cell).size();
  }

  /**
   * Whether two headings are as long as each other and have a word in common, or differ only by a
   * number.
   */
  static boolean areOfOneKind(String one, String other) {
    return (wordCount(one) == wordCount(other) && !Collections.disjoint(words(one), words(other)))
        || (!stem(one).isEmpty() && stem(one).equals(stem(other)));
  }

  /** Whether a name has more in it than one word, as "Film score" has. */
  static boolean isPhrase(String cell) {
    return words(cell).size() > 1;
  }

  public static boolean isCapacity(String cell) {
    return words(cell).stream().anyMatch(CAPACITIES::contains);
  }

  /** Whether this names a row or column that people add at the edge of a table. */
  public static boolean isMargin(String cell) {
    return TOTALS.contains(plain(cell)) || plain(cell).startsWith("capacit");
  }

  /** Whether two names are the same, but for letter case, punctuation, a plural and an "id". */
  public static boolean areAlike(String one, String other) {
    return plain(one).equals(plain(other))
        || (!subject(one).isEmpty()
            && subject(one).replaceFirst("s$", "").equals(subject(other).replaceFirst("s$", "")));
  }

  /** Returns a name in lower case, with only its letters and digits, and without unit or type. */
  static String plain(String cell) {
    return String.join("", words(cell));
  }

  private static List<String> words(String cell) {
    String spaced =
        cell.replaceAll("\\(.*\\)|:(int|long|short|float|double|string)$", " ")
            .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}\\d]", " ");
    return List.of(StringUtils.split(spaced.toLowerCase(Locale.ROOT)));
  }

  private static Pattern end(String words, String letter) {
    return Pattern.compile(AFFIX + "(?:" + words + ")" + AFFIX + "|" + letter);
  }

  /** Whether the name ends in a word such as "id" or "name". */
  public static boolean hasIdentifier(String cell) {
    List<String> words = words(cell);
    return (!words.isEmpty() && IDENTIFIERS.contains(words.get(words.size() - 1)))
        || PART_OF_NAME.matcher(plain(cell)).matches()
        || (isNode(cell) && plain(cell).matches(".*(id|name)"));
  }

  /** The node that a column is about: "user" for both "userId" and "user name". */
  private static String subject(String cell) {
    String plain = plain(cell);
    if (PART_OF_NAME.matcher(plain).matches()) {
      return "";
    }
    return hasIdentifier(cell) ? plain.replaceFirst("(id|name|label)$", "") : plain;
  }

  /** The person or thing that a known name speaks of, or nothing. */
  private static String kind(String cell) {
    String plain = plain(cell);
    Matcher kind = PERSON_OR_THING.matcher(plain);
    boolean known = isNode(cell) || FROM.matcher(plain).matches() || TO.matcher(plain).matches();
    return known && kind.find() ? kind.group() : "";
  }

  private static String stem(String cell) {
    return plain(cell.replaceFirst("\\d+$|(?<=[ _])\\p{L}$|(?<=\\p{Ll})\\p{Lu}$", ""))
        .replaceFirst("^(first|second|other)(?=.)", "");
  }

  private static int[] onePerNode(List<String> header, Predicate<String> test) {
    return matching(header, test).stream()
        .collect(Collectors.groupingBy(c -> subject(header.get(c))))
        .values()
        .stream()
        .mapToInt(columns -> best(header, columns))
        .sorted()
        .toArray();
  }

  /**
   * An id is surer than a name, which two nodes may share; a bare "start" or "end" may be a time.
   */
  private static int best(List<String> header, List<Integer> columns) {
    ToIntFunction<Integer> doubt =
        column -> {
          String plain = plain(header.get(column));
          if (plain.matches("start|end|left|right")) {
            return 3;
          }
          return plain.endsWith("id") ? 0 : plain.endsWith("name") ? 2 : 1;
        };
    return columns.stream().min(Comparator.comparingInt(doubt)).orElse(-1);
  }

  private static List<Integer> matching(List<String> header, Predicate<String> test) {
    return IntStream.range(0, header.size()).filter(c -> test.test(header.get(c))).boxed().toList();
  }
}
