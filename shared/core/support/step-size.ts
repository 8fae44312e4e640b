const TUNING = {
  /** The first step, as a share of an average multiplier. The first multipliers are close, so it is short. */
  first: 0.03,
  /** Short of this share, a step is lost in rounding. */
  min: 1e-5,
  /** A branch whose jobs cannot all run is closed by multipliers far above any weight, so steps may grow a long way. */
  max: 1000,
  /** A step that brings this share of the predicted gain shows that the known columns can be trusted further out. */
  goodGain: 0.3,
  growth: 1.5,
  /** A step that loses this many times the predicted gain went too far. */
  overshoot: 3,
  shrinkage: 0.7,
};

/** The proximity control of a bundle method (see restricted-master.ts): how far the multipliers may move in a step. */
export class StepSize {
  value: number;
  private readonly scale: number;
  private readonly overshootsToShrink: number;
  private overshoots = 0;

  /** `scale` is an average multiplier. An overshoot still adds a useful column, so some are borne. */
  constructor(scale: number, overshootsToShrink: number) {
    this.scale = scale;
    this.overshootsToShrink = overshootsToShrink;
    this.value = TUNING.first * scale;
  }

  /** Learns from what a step did to the bound, and what the restricted master problem had predicted. */
  update(gain: number, predicted: number): void {
    if (gain > 0) {
      if (gain > TUNING.goodGain * predicted) this.grow();
      this.overshoots = 0;
    } else if (-gain > TUNING.overshoot * predicted && ++this.overshoots >= this.overshootsToShrink) {
      this.value = Math.max(TUNING.shrinkage * this.value, TUNING.min * this.scale);
      this.overshoots = 0;
    }
  }

  grow(): void {
    this.value = Math.min(TUNING.max * this.scale, TUNING.growth * this.value);
  }
}
