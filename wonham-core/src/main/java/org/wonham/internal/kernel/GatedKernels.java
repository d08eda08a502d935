package org.wonham.internal.kernel;

/** Sends each call through its kernel's own {@link Gate}, so a job compiles only what it uses. */
final class GatedKernels extends Kernels {
  private final StretchKernels stretches = new GatedStretches();
  private final WideKernels wide = new GatedWide();
  private final Products products = new GatedProducts();
  private final PairProducts pairProducts = new GatedPairProducts();

  private final Gate exp = Gate.reluctant((k, a, n) -> k.exp(a.gappy, 0, -1, a.out, 0, n));
  private final Gate log = Gate.reluctant((k, a, n) -> k.log(a.gappy, 0, a.out, 0, n));
  private final Gate addProduct =
      new Gate((k, a, n) -> k.addProduct(a.gappy, 0, a.positive, 0, 19, n, a.out, 0));
  private final Gate bothWays =
      new Gate(
          (k, a, n) ->
              k.fourRowsBothWays(a.gappy, a.positive, a.first(n & -STRANDS), 0, a.out, a.spare));
  private final Gate maxPlus =
      new Gate((k, a, n) -> k.maxPlus(a.gappy, 0, a.positive, 0, 1 + n % 6, n, a.out, 0));
  private final Gate multiply =
      new Gate((k, a, n) -> k.multiply(a.gappy, 0, a.positive, 0, a.out, 0, 2 * n));
  private final Gate divide =
      new Gate((k, a, n) -> k.divide(a.gappy, 0, a.positive, 0, a.out, 0, 2 * n));
  private final Gate leastRatios =
      new Gate(
          (k, a, n) ->
              k.leastRatios(a.positive, a.gappy, a.positive, a.gappy, 0.1, 1, 1, a.out, 1, 2 * n));
  private final Gate add =
      new Gate((k, a, n) -> k.add(a.gappy, 0, a.positive, 0, 1, a.out, 0, 2 * n));
  private final Gate scale = new Gate((k, a, n) -> k.scale(a.out, 0, 1, n));
  private final Gate sum = new Gate((k, a, n) -> a.out[0] = k.sum(a.gappy, 0, 3 * n - 8));
  private final Gate min =
      Gate.reluctant((k, a, n) -> a.out[0] = k.min(n % 3 == 1 ? a.positive : a.negative, 0, n));
  private final Gate max =
      new Gate((k, a, n) -> a.out[0] = k.max(n % 3 == 1 ? a.positive : a.negative, 0, n));
  private final Gate firstAbove =
      new Gate((k, a, n) -> a.out[0] = k.firstAbove(a.gappy, 0, n, 1.3));
  private final Gate lastAbove =
      new Gate((k, a, n) -> a.out[0] = k.lastAbove(a.gappy, 0, n, n % 2 + 1.3));
  private final Gate parabolas =
      new Gate((k, a, n) -> k.parabolas(1, a.first(n), a.gappy, a.positive, a.out, 0));
  private final Gate parabola = new Gate((k, a, n) -> k.parabola(a.gappy, n, 1, 1, 0, a.out, 0));
  private final Gate whiten =
      new Gate(
          (k, a, n) ->
              k.whiten(a.gappy, n, 0, a.first(2 + n % 2), a.positive, 0, a.spare, a.out, 0));
  private final Gate addMoments =
      new Gate((k, a, n) -> k.addMoments(a.gappy, 0, a.positive, 2 * n + 1, 1, a.out));

  @Override
  public StretchKernels stretches() {
    return stretches;
  }

  @Override
  public WideKernels wide() {
    return wide;
  }

  @Override
  public Products products() {
    return products;
  }

  @Override
  public PairProducts pairProducts() {
    return pairProducts;
  }

  @Override
  public void exp(double[] x, int xAt, double shift, double[] out, int outAt, int n) {
    exp.forWork(15L * n).exp(x, xAt, shift, out, outAt, n);
  }

  @Override
  public void log(double[] x, int xAt, double[] out, int outAt, int n) {
    log.forWork(20L * n).log(x, xAt, out, outAt, n);
  }

  @Override
  public void addProduct(
      double[] x, int xAt, double[] m, int mAt, int rows, int columns, double[] out, int outAt) {
    addProduct.forWork((long) rows * columns).addProduct(x, xAt, m, mAt, rows, columns, out, outAt);
  }

  @Override
  protected boolean fourRowsBothWays(
      double[] x, double[] m, double[] y, int row, double[] left, double[] strands) {
    return bothWays.forWork(8L * y.length).fourRowsBothWays(x, m, y, row, left, strands);
  }

  @Override
  public void maxPlus(
      double[] x, int xAt, double[] m, int mAt, int rows, int n, double[] out, int outAt) {
    maxPlus.forWork(2L * rows * n).maxPlus(x, xAt, m, mAt, rows, n, out, outAt);
  }

  @Override
  public void multiply(double[] a, int aAt, double[] b, int bAt, double[] out, int outAt, int n) {
    multiply.forWork(n).multiply(a, aAt, b, bAt, out, outAt, n);
  }

  @Override
  public void divide(double[] a, int aAt, double[] b, int bAt, double[] out, int outAt, int n) {
    divide.forWork(4L * n).divide(a, aAt, b, bAt, out, outAt, n);
  }

  @Override
  public void leastRatios(
      double[] x,
      double[] less,
      double[] more,
      double[] floor,
      double margin,
      double factor,
      int lag,
      double[] out,
      int from,
      int to) {
    leastRatios
        .forWork(8L * (to - from))
        .leastRatios(x, less, more, floor, margin, factor, lag, out, from, to);
  }

  @Override
  public void add(
      double[] a, int aAt, double[] b, int bAt, double shift, double[] out, int outAt, int n) {
    add.forWork(n).add(a, aAt, b, bAt, shift, out, outAt, n);
  }

  @Override
  public void scale(double[] x, int at, double factor, int n) {
    scale.forWork(2L * n).scale(x, at, factor, n);
  }

  @Override
  public double sum(double[] x, int at, int n) {
    return sum.forWork(n).sum(x, at, n);
  }

  @Override
  public double min(double[] x, int at, int n) {
    return min.forWork(3L * n).min(x, at, n);
  }

  @Override
  public double max(double[] x, int at, int n) {
    return max.forWork(3L * n).max(x, at, n);
  }

  @Override
  public int firstAbove(double[] x, int at, int n, double floor) {
    return firstAbove.forWork(n).firstAbove(x, at, n, floor);
  }

  @Override
  public int lastAbove(double[] x, int at, int n, double floor) {
    return lastAbove.forWork(n).lastAbove(x, at, n, floor);
  }

  @Override
  public void parabolas(
      double reading,
      double[] mean,
      double[] inverseWidth,
      double[] peak,
      double[] out,
      int outAt) {
    parabolas.forWork(2L * mean.length).parabolas(reading, mean, inverseWidth, peak, out, outAt);
  }

  @Override
  public void parabola(
      double[] readings,
      int n,
      double mean,
      double inverseWidth,
      double peak,
      double[] out,
      int at) {
    parabola.forWork(3L * n).parabola(readings, n, mean, inverseWidth, peak, out, at);
  }

  @Override
  public void whiten(
      double[] columns,
      int count,
      int from,
      double[] mean,
      double[] root,
      double peak,
      double[] z,
      double[] out,
      int at) {
    whiten
        .forWork((long) count * root.length)
        .whiten(columns, count, from, mean, root, peak, z, out, at);
  }

  @Override
  public void addMoments(
      double[] w, int wAt, double[] readings, int n, double centre, double[] sums) {
    addMoments.forWork(6L * n).addMoments(w, wAt, readings, n, centre, sums);
  }

  /** The vector form has a kernel for each of these shapes. */
  private static final class GatedProducts extends Products {
    private final Gate byFive = gate(4, 5, 5);
    private final Gate two = gate(2, 2, 0);
    private final Gate three = gate(3, 3, 0);
    private final Gate five = gate(5, 5, 0);
    private final Gate fewRows = gate(1, 7, 0);
    private final Gate manyRows = gate(6, 7, 0);

    /** Exercises one shape, at many numbers of columns if none is given. */
    private static Gate gate(int rows, int inner, int columns) {
      return new Gate(
          (k, a, n) ->
              k.products()
                  .multiply(
                      rows, inner, columns > 0 ? columns : n, a.gappy, 0, a.positive, 0, a.out, 0));
    }

    private Gate gateFor(int rows, int inner, int columns) {
      if (inner == 5 && columns == 5) {
        return byFive;
      }
      return switch (rows == inner ? rows : 0) {
        case 2 -> two;
        case 3 -> three;
        case 5 -> five;
        default -> rows < 4 ? fewRows : manyRows;
      };
    }

    @Override
    public void multiply(
        int rows,
        int inner,
        int columns,
        double[] a,
        int atA,
        double[] b,
        int atB,
        double[] c,
        int atC) {
      gateFor(rows, inner, columns)
          .forWork(2L * rows * inner * columns)
          .products()
          .multiply(rows, inner, columns, a, atA, b, atB, c, atC);
    }
  }

  private static final class GatedPairProducts extends PairProducts {
    private final Gate gate =
        new Gate(
            (k, a, n) ->
                k.pairProducts()
                    .multiply(a.gappy, a.positive, a.first(n / 3 * PANEL), n / 3, a.out, a.spare));

    @Override
    public void multiply(
        double[] a, double[] b, double[] panels, int rows, double[] outA, double[] outB) {
      gate.forWork(2L * panels.length).pairProducts().multiply(a, b, panels, rows, outA, outB);
    }
  }
}
