package org.dynmatch;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.neo4j.writeback.Context;
import org.junit.jupiter.api.Test;
import org.neo4j.kernel.api.procedure.SystemProcedure;
import org.neo4j.logging.Log;
import org.neo4j.values.AnyValue;

/** Holds the packages to the order of docs/internals/architecture.md. */
class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "settings",
          "solver",
          "solver.graph",
          "solver.engine..",
          "solver.algorithms..",
          "matcher",
          "model",
          "problem",
          "mirror.tables",
          "mirror.room",
          "mirror",
          "neo4j.kernel",
          "neo4j.memory",
          "neo4j.writeback.lease",
          "neo4j.writeback",
          "neo4j.inspect",
          "neo4j.live",
          "neo4j.catalog",
          "procedures");

  private static final JavaClasses PLUGIN = new ClassFileImporter().importPath("target/classes");

  @Test
  void importsPointUpTheList() {
    classes().should().resideInAnyPackage(packages(LAYERS)).check(PLUGIN);
    assertThat(packages(LAYERS))
        .allMatch(layer -> PLUGIN.stream().anyMatch(resideInAPackage(layer)), "has a class");
    for (int i = 0; i + 1 < LAYERS.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(i, i + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(i + 1, LAYERS.size())))
          .check(PLUGIN);
    }
  }

  @Test
  void theLayersAboveTheKernelKnowNoNeo4j() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(LAYERS.subList(0, LAYERS.indexOf("neo4j.kernel"))))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.neo4j..")
        .check(PLUGIN);
  }

  @Test
  void theKernelKnowsNoMirror() {
    noClasses()
        .that()
        .resideInAPackage("..neo4j.kernel")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.dynmatch.mirror..")
        .check(PLUGIN);
  }

  @Test
  void onlyTheLifeOfAMatchingAndItsUpdateStepSeeTheWholeContext() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..neo4j.writeback", "..neo4j.live")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Context.class)
        .check(PLUGIN);
  }

  @Test
  void noFolderButTheKernelHasManyMoreThanTwentyFiles() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src"))) {
      assertThat(
              files
                  .filter(
                      file ->
                          file.toString().endsWith(".java") && !file.getParent().endsWith("kernel"))
                  .collect(Collectors.groupingBy(Path::getParent, Collectors.counting())))
          .allSatisfy(
              (folder, count) ->
                  assertThat(count).as("files in %s", folder).isLessThanOrEqualTo(23));
    }
  }

  @Test
  void onlyTheKernelPackageUsesNeo4jsInternals() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.dynmatch.neo4j.kernel")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.neo4j..")
                .and(
                    not(
                        resideInAnyPackage(
                            "org.neo4j.graphdb..", "org.neo4j.procedure", "org.neo4j.dbms.api")))
                .and(not(type(Log.class)))
                .and(not(type(SystemProcedure.class)))
                .and(not(type(AnyValue.class))))
        .check(PLUGIN);
  }

  @Test
  void theJavaApiIsAFewTypesThatShowNothingInternal() {
    List<JavaClass> api =
        PLUGIN.stream()
            .filter(type -> type.getPackageName().equals("org.dynmatch.matcher"))
            .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
            .filter(type -> !type.isEquivalentTo(MatcherInternals.class))
            .filter(
                type ->
                    type.getEnclosingClass()
                        .map(outer -> outer.getModifiers().contains(JavaModifier.PUBLIC))
                        .orElse(true))
            .toList();
    assertThat(api.stream().map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrder(
            "Algorithm", "Decomposition", "Matcher", "MatcherBuilder", "PairListener", "Role");
    assertThat(
            api.stream()
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream()))
        .allMatch(
            type ->
                type.isPrimitive()
                    || type.getPackageName().startsWith("java.")
                    || api.contains(type));
  }

  private static String[] packages(List<String> layers) {
    return layers.stream().map(layer -> "org.dynmatch." + layer).toArray(String[]::new);
  }
}
