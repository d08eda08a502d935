package org.wonham.lab;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameContaining;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.wonham.sensor.Family;
import org.wonham.sensor.Support;

/** The modules and packages depend one way, front ends are thin, and the library keeps quiet. */
class ArchitectureTest {
  private static final Map<String, List<String>> MAY_USE =
      Map.of(
          "core", List.of(),
          "bounds", List.of("core"),
          "io", List.of("core"),
          "formats", List.of("io"),
          "analysis", List.of("core", "io"),
          "cli", List.of("core", "bounds", "io", "analysis"),
          "python", List.of("core", "io", "analysis", "cli"),
          "spark", List.of("core", "io"));

  /** The catalogue, the released factory methods, and the search's list of candidates. */
  private static final Set<String> MAY_NAME_SENSORS =
      Set.of("Catalogue.java", "Sensor.java", "Candidates.java");

  private static final Pattern FACTORY =
      Pattern.compile("\\bSensor(\\.|::)(?!(of|builder|class|with\\w+)\\b)\\w+");

  private static final Map<String, JavaClasses> CLASSES =
      MAY_USE.keySet().stream().collect(Collectors.toMap(name -> name, ArchitectureTest::read));

  private static JavaClasses read(String module) {
    return new ClassFileImporter().importPath(home(module).resolve("target/classes"));
  }

  private static Path home(String module) {
    return Lab.root().resolve(module.equals("python") ? module : "wonham-" + module);
  }

  @Test
  void eachModuleUsesOnlyThoseBelowIt() {
    MAY_USE.forEach(
        (module, allowed) -> {
          assertThat(CLASSES.get(module)).as("the classes of " + module).isNotEmpty();
          for (String other : MAY_USE.keySet()) {
            if (!other.equals(module) && !allowed.contains(other)) {
              noClasses()
                  .should()
                  .dependOnClassesThat()
                  .resideInAPackage("org.wonham." + other + "..")
                  .check(CLASSES.get(module));
            }
          }
        });
  }

  @Test
  void onlyTheBoundsUseALinearProgrammeSolver() {
    for (String module : List.of("core", "io", "analysis", "cli", "spark")) {
      noClasses()
          .should()
          .dependOnClassesThat()
          .resideInAPackage("org.ojalgo..")
          .check(CLASSES.get(module));
    }
  }

  @Test
  void internalPackagesFormNoCycle() {
    for (String module : List.of("core", "bounds", "io", "formats", "analysis")) {
      slices()
          .matching("org.wonham.(**)")
          .should()
          .beFreeOfCycles()
          .check(CLASSES.get(module).that(resideInAPackage("..internal..")));
    }
    slices().matching("org.wonham.(**)").should().beFreeOfCycles().check(CLASSES.get("cli"));
  }

  @Test
  void frontEndsUseNothingInternal() {
    for (String module : List.of("cli", "python", "spark")) {
      noClasses()
          .should()
          .dependOnClassesThat()
          .resideInAPackage("org.wonham..internal..")
          .check(CLASSES.get(module));
    }
  }

  @Test
  void filesAndTheAnalysisUseOnlyPublicApis() {
    for (String module : List.of("io", "analysis")) {
      noClasses()
          .should()
          .dependOnClassesThat(
              resideInAPackage("org.wonham..internal..")
                  .and(resideOutsideOfPackage("org.wonham." + module + "..")))
          .check(CLASSES.get(module));
    }
  }

  @Test
  void theOptimiserAndTheInformationSeeOnlyCoordinates() {
    noClasses()
        .that()
        .resideInAPackage("..fit.optimiser")
        .or()
        .haveSimpleName("ObservedInformation")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.wonham..")
                .and(resideOutsideOfPackages("..fit.optimiser", "..kernel"))
                .and(not(nameContaining("ObservedInformation"))))
        .check(CLASSES.get("core"));
  }

  @Test
  void noTwoClassesShareANameUnlessBothWereReleased() {
    List<String> names =
        CLASSES.values().stream()
            .flatMap(JavaClasses::stream)
            .filter(JavaClass::isTopLevelClass)
            .map(JavaClass::getSimpleName)
            .filter(name -> !name.endsWith("-info") && !name.equals("Monitor"))
            .toList();
    assertThat(names).doesNotHaveDuplicates();
  }

  @Test
  void aFamilysClassIsReachedOnlyThroughTheCatalogue() {
    classes()
        .that()
        .resideInAPackage("..internal.family")
        .and()
        .haveNameNotMatching(".*\\.(Catalogue|Custom)")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAPackage("..internal.family")
        .check(CLASSES.get("core"));
  }

  /** Code that spells a sensor's name is code that the next sensor would have to edit. */
  @Test
  void noSensorIsNamedOutsideItsOwnFileAndTheCatalogue() throws IOException {
    List<String> named = new ArrayList<>();
    for (String module : MAY_USE.keySet()) {
      try (Stream<Path> files = Files.walk(home(module).resolve("src/main"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          String name = file.getFileName().toString();
          String code = Files.readString(file).replaceAll("(?ms)^\\s*(/\\*.*?\\*/|//[^\n]*)", "");
          String texts = name.endsWith(".java") ? literals(code) : code;
          for (Family family : Family.catalogue()) {
            boolean own = name.equals(family.getClass().getSimpleName() + ".java");
            if (!own && !MAY_NAME_SENSORS.contains(name) && naming(family).matcher(texts).find()) {
              named.add(name + " names " + family);
            }
          }
          if (FACTORY.matcher(code).find()) {
            named.add(name + " calls one sensor's factory");
          }
        }
      }
    }
    named.remove("TraceData.java names columns"); // a key of the report's data
    named.remove("JsonArrays.java names columns"); // a key that pandas writes
    assertThat(named).isEmpty();
  }

  /** A sensor's name may also be a function's or a variable's, so only texts are searched. */
  private static String literals(String code) {
    return Pattern.compile("\"\"\"[\\s\\S]*?\"\"\"|'\\\\?.'|\"(\\\\.|[^\"\\\\\n])*+\"")
        .matcher(code)
        .results()
        .map(MatchResult::group)
        .collect(Collectors.joining("\n"));
  }

  /**
   * Messages call any sensor of an integral "integrating", --poisson is about times, and some kinds
   * are everyday words.
   */
  private static Pattern naming(Family family) {
    return Pattern.compile(
        family.support() == Support.INTEGRAL
            ? "(\"|kind: |--sensor )" + family + "\\b"
            : Set.of("columns", "counts", "events", "mixture", "observed", "exponential")
                    .contains(family.name())
                ? "\"" + family + "\"|(kind: |--sensor )" + family + "\\b"
                : "(?<![\\w-])(?<!negative )" + family + "(?![\\w-])");
  }

  @Test
  void theCoreAndTheBoundsNeitherPrintNorTouchFiles() {
    for (String module : List.of("core", "bounds")) {
      NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(CLASSES.get(module));
      noClasses()
          .should()
          .dependOnClassesThat()
          .haveNameMatching("java\\.(nio\\.file\\..*|net\\..*|io\\.File.*)")
          .check(CLASSES.get(module));
    }
  }
}
