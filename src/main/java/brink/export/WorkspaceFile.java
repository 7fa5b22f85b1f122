package brink.export;

import static java.util.Objects.requireNonNull;

import brink.expr.Numbers;
import brink.expr.Printer;
import brink.model.Dynamics;
import brink.model.Model;
import brink.model.Recipe;
import brink.model.RunSettings;
import brink.model.Setting;
import brink.model.Zeros;
import brink.model.file.Assets;
import brink.model.file.ModelReader;
import brink.model.file.Section;
import brink.model.file.TextFiles;
import brink.model.file.TomlText;
import brink.model.input.InputException;
import brink.model.input.Limits;
import brink.model.input.Place;
import brink.model.input.Remark;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A workspace as readable TOML. Figures carry the same text. docs/files.md describes it. */
public final class WorkspaceFile {
    /** The newest version of the workspace that this program reads, and the one that it writes. */
    public static final int VERSION = 1;

    public static final String EXTENSION = "brink";

    private WorkspaceFile() {}

    public static String write(Workspace workspace) {
        StringBuilder text = new StringBuilder(
                "workspace = " + VERSION + "\nwritten_by = " + TomlText.quote("Brink " + Assets.version()) + "\n");
        write(workspace.recipe(), "recipe", text);
        text.append("\n[view]\n");
        ViewTable.of(workspace.view(), workspace.requests()).entries().forEach((key, value) -> entry(key, value, text));
        if (workspace.pinned() != null) {
            write(workspace.pinned(), "pinned", text);
        }
        if (workspace.study() != null) {
            text.append(StudyTable.write(workspace.study(), workspace.recipe().latest()));
        }
        return text.toString();
    }

    private static void write(Recipe recipe, String table, StringBuilder text) {
        text.append("\n[").append(table).append("]\n");
        entry("id", recipe.model().id(), text);
        entry("scenario", recipe.scenario(), text);
        if (!recipe.changes().isEmpty()) {
            text.append("changes = [\n");
            recipe.changes()
                    .forEach(change -> text.append("  ")
                            .append(TomlText.quote(Numbers.exact(change.time()) + ": " + change.name() + " = "
                                    + Printer.plain(change.value())))
                            .append(",\n"));
            text.append("]\n");
        }
        text.append("model = ")
                .append(block(recipe.model().text()))
                .append("\n\n[")
                .append(table)
                .append(".set]\n");
        recipe.setting()
                .differences(Setting.of(recipe.model()))
                .forEach((name, value) -> entry(name, Printer.plain(value), text));
        RunSettings run = recipe.run();
        text.append("\n[")
                .append(table)
                .append(".run]\nt_end = ")
                .append(Numbers.exact(run.tEnd()))
                .append("\ndt = ")
                .append(Numbers.exact(run.dt()))
                .append("\nburn_in = ")
                .append(Numbers.exact(run.burnIn()))
                .append("\npaths = ")
                .append(run.paths())
                .append("\nseed = ")
                .append(run.seed())
                .append('\n');
        entry("scheme", run.scheme().key(), text);
    }

    private static void entry(String key, String value, StringBuilder text) {
        text.append(key.matches("[A-Za-z0-9_]+") ? key : TomlText.quote(key))
                .append(" = ")
                .append(TomlText.quote(value))
                .append('\n');
    }

    /** The model line by line as it was written, or escaped where a literal block cannot hold it. */
    private static String block(String model) {
        boolean literal = !model.contains("'''")
                && !model.endsWith("'")
                && model.chars().allMatch(c -> c == '\n' || c == '\t' || TomlText.isPrintable(c));
        return literal
                ? "'''\n" + model + "'''"
                : Arrays.stream(model.split("\n", -1))
                        .map(TomlText::quote)
                        .map(line -> line.substring(1, line.length() - 1))
                        .collect(Collectors.joining("\n", "\"\"\"\n", "\"\"\""));
    }

    static Workspace read(Section root, String file) {
        ModelReader.requireVersion(root, "workspace", VERSION);
        root.only("workspace", "written_by", "recipe", "view", "pinned", "counts");
        Section view = root.section("view");
        Map<String, String> options = new TreeMap<>();
        view.keys().forEach(key -> options.put(key, view.text(key)));
        ViewTable table = new ViewTable(options);
        Recipe recipe = noted(recipe(root.section("recipe"), file), root);
        return new Workspace(
                recipe,
                table.view(),
                table.requests(),
                root.has("pinned") ? recipe(root.section("pinned"), file) : null,
                root.has("counts") ? StudyTable.read(root.section("counts"), recipe) : null);
    }

    /** Brink 1.0 dropped the paths that reached zero, and stepped through events, so those runs do not repeat. */
    private static Recipe noted(Recipe recipe, Section root) {
        Zeros zeros = Zeros.of(Dynamics.of(recipe.setting()));
        if (!root.text("written_by", "").startsWith("Brink 1.0.")
                || (zeros.mortal().isEmpty() && zeros.linear().isEmpty())) {
            return recipe;
        }
        Model model = recipe.model();
        Remark remark = new Remark(
                requireNonNull(root.error("written_by", "").place()),
                "this run's paths differ from those of " + root.text("written_by")
                        + ", which saved it: that release could not follow a population to zero, nor simulate events exactly");
        Model marked = model.with(
                model.theory(),
                model.scenarios(),
                Stream.concat(model.remarks().stream(), Stream.of(remark)).toList());
        return recipe.with(new Setting(marked, recipe.setting().values()));
    }

    private static Recipe recipe(Section table, String file) {
        table.only("id", "scenario", "changes", "model", "set", "run");
        Model model;
        try {
            String text = table.text("model");
            String name = table.text("id", "model") + ".toml";
            TextFiles.requireSize(text.length(), Limits.MODEL_BYTES, name);
            model = ModelReader.read(TomlText.parse(text, name), text, name);
        } catch (InputException e) {
            Place inner = e.place();
            if (inner != null && inner.file().equals(file)) {
                throw e;
            }
            // The block's first line is the one after its key.
            int offset = requireNonNull(table.error("model", "").place()).line();
            throw inner == null
                    ? table.error("model", e.reason())
                    : new InputException(new Place(file, offset + inner.line(), inner.column()), e.reason());
        }
        String scenario = table.at(
                "scenario",
                () -> table.text("scenario", "").isEmpty()
                        ? ""
                        : model.scenario(table.text("scenario")).name());
        Setting setting = Setting.of(model);
        Section set = table.section("set");
        for (String name : set.keys()) {
            Setting before = setting;
            setting = set.parsed(name, text -> before.with(name, text));
        }
        Setting start = setting;
        List<Recipe.Change> changes = table.texts("changes", text -> change(text, start)).stream()
                .sorted(Comparator.comparingDouble(Recipe.Change::time))
                .toList();
        RunSettings run = ModelReader.run(table, model.run());
        // Brink writes nothing that it would remark on, so no released file is refused here.
        if (!table.remarks().isEmpty()) {
            throw new InputException(
                    table.remarks().getFirst().place(), "this number is beyond the range of whole numbers");
        }
        return table.at("run", new Recipe(start, scenario, run, changes)::checked);
    }

    private static Recipe.Change change(String text, Setting setting) {
        Matcher parts = Pattern.compile("(\\d+(?:\\.\\d+)?(?:e-?\\d{1,2})?): (\\S+) = (.+)")
                .matcher(text);
        if (!parts.matches()) {
            throw new InputException("a change has the form \"TIME: NAME = VALUE\"");
        }
        String name = setting.model().parameter(parts.group(2)).name();
        return new Recipe.Change(
                Double.parseDouble(parts.group(1)),
                name,
                setting.with(name, parts.group(3)).value(name));
    }
}
