package brink;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("brink");
    private static final List<String> LAYERS = Stream.of(
                    "expr", "model", "engine", "analysis", "plot", "export", "service", "ui", "cli")
            .map(name -> "brink." + name + "..")
            .toList();

    @Test
    void packagesDependOnlyOnEarlierOnes() {
        for (int k = 0; k < LAYERS.size() - 1; k++) {
            noClasses()
                    .that()
                    .resideInAPackage(LAYERS.get(k))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(LAYERS.subList(k + 1, LAYERS.size()).toArray(String[]::new))
                    .check(CLASSES);
        }
        noClasses()
                .that()
                .resideInAPackage("brink.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("brink.ui..")
                .check(CLASSES);
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("brink.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void noPackageHoldsMoreThanTwentyFiles() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src"))) {
            Map<Path, Long> sizes = files.filter(file -> file.toString().endsWith(".java"))
                    .collect(Collectors.groupingBy(Path::getParent, Collectors.counting()));
            assertThat(sizes)
                    .isNotEmpty()
                    .allSatisfy((folder, size) ->
                            assertThat(size).as(folder.toString()).isLessThanOrEqualTo(20));
        }
    }

    @Test
    void onlyViewsUseJavaFx() {
        noClasses()
                .that()
                .resideOutsideOfPackage("brink.ui..")
                .or()
                .resideInAnyPackage("brink.ui.state", "brink.ui.summary")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("javafx..")
                .check(CLASSES);
    }
}
