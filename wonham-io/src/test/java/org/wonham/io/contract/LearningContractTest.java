package org.wonham.io.contract;

import java.util.List;
import org.wonham.Model;
import org.wonham.fit.Fitter;
import org.wonham.io.LearningChecks;

/** Every sensor is learned on line. */
class LearningContractTest {
  @ForEverySensor
  void aLearnerEndsNearTheFit(Specimen specimen) {
    Model start = specimen.model().withParameter("rates", -1, 1, 0.06, -0.06);
    // The last block ends at row 2,000.
    LearningChecks.endsNearTheFit(
        Fitter.from(start).withRestarts(1),
        start,
        List.of(specimen.simulate(2001, 6).recording()),
        1000);
  }

  @ForEverySensor
  void aLearnerResumesBitForBit(Specimen specimen) {
    LearningChecks.resumesBitForBit(
        Fitter.from(specimen.model()).withRestarts(1),
        List.of(specimen.simulate(130, 7).recording()));
  }
}
