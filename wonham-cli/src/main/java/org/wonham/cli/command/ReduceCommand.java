package org.wonham.cli.command;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.bounds.BoundedModel;
import org.wonham.bounds.Copositivity;
import org.wonham.bounds.Reducer;
import org.wonham.bounds.Reduction;
import org.wonham.bounds.Side;
import org.wonham.chain.Chain;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.ModelFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reduce",
    header = "Low-rank lower and upper models for bounds.",
    description = {
      "Writes MODEL with one more key, reduction, which holds matrices that were proved in exact"
          + " arithmetic to lie below and above its own. Give the result to bounds as its MODEL."
          + " This is for chains of up to 64 states and products of them; bounds needs no"
          + " reduction for a large chain."
    },
    footer = {"  wonham reduce examples/wear.yaml --epsilon 0.8 -o reduced.yaml"})
public final class ReduceCommand extends Subcommand {
  private static final String NUCLEAR_NORM = "nuclear-norm";
  private static final String FIRST_ORDER = "first-order";

  /** The result holds the model's own matrix as text. */
  private static final int MOST_STATES = 1024;

  @Parameters(paramLabel = "MODEL", description = "The model file.")
  Path modelFile = Path.of("");

  @Option(
      names = "--epsilon",
      order = 1,
      paramLabel = "E",
      description = "How far a row may move, in l1 distance: from 0 to 2, for each chain.")
  @Nullable Double epsilon;

  @Option(
      names = "--method",
      order = 2,
      paramLabel = "NAME",
      description = "nuclear-norm (the default), rank-1, lp, or first-order (for predictions).")
  String method = NUCLEAR_NORM;

  @Option(
      names = "--reweightings",
      order = 3,
      paramLabel = "N",
      description = "How often the nuclear norm is reweighted (default: 5).")
  @Nullable Integer reweightings;

  @Option(
      names = "--bisections",
      order = 4,
      paramLabel = "N",
      description = "How often the simplex of beliefs is bisected (default: 0).")
  @Nullable Integer bisections;

  @Option(
      names = "--dt",
      order = 5,
      paramLabel = "D",
      description = "The time between rows, for a model with rates.")
  @Nullable Double dt;

  @Option(
      names = {"-o", "--output"},
      order = 6,
      paramLabel = "FILE",
      description = "Where to write (default: standard output).")
  @Nullable Path output;

  @Option(
      names = "--lower",
      order = 7,
      paramLabel = "FILE",
      description = "Also write the lower model as an ordinary model file.")
  @Nullable Path lower;

  @Option(
      names = "--upper",
      order = 8,
      paramLabel = "FILE",
      description = "Also write the upper model as an ordinary model file.")
  @Nullable Path upper;

  @Override
  public void run() {
    Reducer reducer = reducer();
    ModelFile file = readModel(modelFile);
    Model model = file.model();
    Chain chain = model.chain();
    List<Chain> parts = chain.factors().isEmpty() ? List.of(chain) : chain.factors();
    checkModel(model, parts);
    Reduction reduction = dt == null ? reducer.reduce(chain) : reducer.reduce(chain, dt);

    Map<String, Object> origin = new LinkedHashMap<>();
    origin.put("method", method);
    if (epsilon != null) {
      origin.put("epsilon", epsilon);
    }
    double interval = dt == null ? 1 : dt;
    List<double[][]> truth = parts.stream().map(part -> part.transitionsOver(interval)).toList();
    writeModel(file.withReduction(ReductionKey.write(origin, reduction, truth)), output);
    for (Side side : Side.values()) {
      Path path = side == Side.LOWER ? lower : upper;
      if (path != null) {
        writeModel(ModelFile.of(Model.of(reduction.apply(chain, side), model.sensor())), path);
      }
    }
    explain(model, reduction);
  }

  private Reducer reducer() {
    Reducer reducer =
        switch (method) {
          case NUCLEAR_NORM -> Reducer.nuclearNorm(requiredEpsilon());
          case FIRST_ORDER -> Reducer.firstOrder(requiredEpsilon());
          case "rank-1" -> Reducer.rankOne();
          case "lp" -> Reducer.linearProgramme();
          default ->
              throw new UsageException(
                  "--method '"
                      + method
                      + "' is not known; use nuclear-norm, rank-1, lp or first-order");
        };
    boolean optimises = method.equals(NUCLEAR_NORM) || method.equals(FIRST_ORDER);
    refuseUnless(optimises, epsilon, "--epsilon");
    refuseUnless(optimises, reweightings, "--reweightings");
    refuseUnless(method.equals(NUCLEAR_NORM), bisections, "--bisections");
    if (reweightings != null) {
      reducer = reducer.withReweightings(reweightings);
    }
    return bisections == null ? reducer : reducer.withBisections(bisections);
  }

  private double requiredEpsilon() {
    if (epsilon == null) {
      throw new UsageException(
          "give --epsilon, how far a row may move: 0 keeps the matrix, and 2 gives rank 1");
    }
    return epsilon;
  }

  private void refuseUnless(boolean applies, @Nullable Object value, String option) {
    if (value != null && !applies) {
      throw new UsageException(
          "--method " + method + " has no use for " + option + "; leave it out");
    }
  }

  private void checkModel(Model model, List<Chain> parts) {
    // This refuses a model that differs by row or by sequence.
    var unused = BoundedModel.builder(model);
    if (model.sensor().reads().isPresent()) {
      throw new UsageException(
          modelFile
              + ": an integrating sensor reads the path between rows, which bounding matrices do"
              + " not have; run bounds on the model itself");
    }
    if (model.chain().isContinuous() && dt == null) {
      throw new UsageException(
          modelFile
              + ": a model with rates is reduced for one time between rows; give it with --dt");
    }
    if (!model.chain().isContinuous() && dt != null) {
      throw new UsageException(modelFile + ": the model takes one step a row; leave out --dt");
    }
    int states = parts.stream().mapToInt(Chain::states).max().orElseThrow();
    int limit =
        switch (method) {
          case "rank-1" -> MOST_STATES;
          case "lp" -> Copositivity.MAX_SIZE;
          default -> Reducer.MAX_OPTIMISED_STATES;
        };
    if (states > limit) {
      throw new UsageException(
          "%s: a chain of %d states is past the limit of %d for --method %s; run bounds on the model itself, with --rank or --tolerance"
              .formatted(modelFile, states, limit, method));
    }
  }

  private void explain(Model model, Reduction reduction) {
    for (Side side : Side.values()) {
      if (model.states() > 1 && reduction.rank(side) == model.states()) {
        terminal()
            .note(
                "the "
                    + ReductionKey.name(side)
                    + " model has full rank: no lower rank was proved within this distance, as is"
                    + " usual when a step reaches few states; raise --epsilon, or run bounds on"
                    + " the model itself");
      }
    }
    if (method.equals(FIRST_ORDER)) {
      terminal().note("first-order bounds hold for predictions; readings do not preserve them");
    } else {
      BoundedModel.of(model, reduction)
          .notes()
          .forEach(note -> terminal().note("bounds from this reduction will be " + note));
    }
  }
}
