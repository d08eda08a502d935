package org.wonham.internal.fit.statistics;

import java.util.List;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.engine.pass.Smoother;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.stretch.Scratch;

/** The pass of a fit with every shortcut left out, for the tests of those. */
public final class RowByRow {
  private RowByRow() {}

  public static double[] totals(Model model, List<Recording> recordings) {
    Layout layout = new Layout(model);
    Totals totals = new Totals(layout);
    PointLaw sensor = (PointLaw) SensorLaw.of(model);
    PointCollector collector = new PointCollector(layout, sensor, totals, new Scratch());
    for (Recording one : recordings) {
      int last = one.rows() - 1;
      double duration = model.chain().isContinuous() ? one.time(last) - one.time(0) : last;
      totals.addSequence(new Smoother(sensor).visit(one, collector), one.rows(), duration);
    }
    collector.finish();
    return totals.toArray();
  }
}
