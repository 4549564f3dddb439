'use strict';

const { ruleOf } = require('../../rule-names.js');
const { levelOf } = require('../problems.js');
const { Camera } = require('./camera.js');
const { Controls } = require('./controls.js');
const { lockEditing } = require('./lock.js');
const { movesOf } = require('./run.js');
const { Show } = require('./show.js');
const { Stage } = require('./stage.js');

/** @import { Problem } from '../problems' */
/** @import { Elements } from '../diagram/elements' */
/** @import { Canvas, EventBus, Injector } from '../host' */
/** @import { PlaybackState } from '../index.mjs' */
/** @import { Move } from './run' */
/** @import { Phase } from './show' */

/**
 * @typedef {object} Session
 * @property {Problem} finding
 * @property {Move[]} moves
 * @property {Stage} stage
 * @property {Show} show
 * @property {Controls} controls
 * @property {() => void} unlock
 * @property {number} position how many moves are done
 * @property {number} goal the position at which to stop
 * @property {{ phases: Generator<Phase, void>, phase: Phase, elapsed: number }} [current] the move under way
 */

/** A tab in the background gets no frames, and must not skip ahead when it returns. */
const LONGEST_FRAME_MS = 100;

/** Plays the trace of a finding or hazard on the canvas, and fires `soundness.playback.changed`. */
class Playback {
  static $inject = [ 'canvas', 'soundnessElements', 'eventBus', 'injector' ];

  /** @type {Session | undefined} */
  #session;
  #speed = 1;
  #frame = 0;
  #canvas;
  #elements;
  #eventBus;
  #injector;

  /**
   * @param {Canvas} canvas
   * @param {Elements} elements
   * @param {EventBus} eventBus
   * @param {Injector} injector
   */
  constructor(canvas, elements, eventBus, injector) {
    this.#canvas = canvas;
    this.#elements = elements;
    this.#eventBus = eventBus;
    this.#injector = injector;

    // Code can still change the diagram, and the trace would no longer be true of it.
    eventBus.on([ 'commandStack.changed', 'diagram.clear', 'diagram.destroy', 'detach' ], 2000, () => this.stop());
    eventBus.on('root.set', () => this.#session?.show.redraw());
  }

  /** @returns {PlaybackState | null} */
  getState() {
    if (!this.#session) {
      return null;
    }

    const { finding, moves, position, goal } = this.#session;

    return { finding, position, length: moves.length, playing: goal > position, speed: this.#speed };
  }

  /** @param {Problem} finding */
  start(finding) {
    if (!finding.trace?.length) {
      throw new Error(`The finding on "${finding.id}" has no trace to play`);
    }

    this.stop();

    const unlock = lockEditing(this.#injector, () => this.stop());
    const moves = movesOf(finding.trace, this.#elements);
    const stage = new Stage(this.#canvas, this.#elements);
    const level = levelOf(ruleOf(finding), this.#injector.get('soundness', false)?.setup ?? {});
    const controls = new Controls(this, { message: finding.message, level }, moves, this.#elements, this.#canvas.getContainer());

    this.#session = { finding, moves, stage, controls, unlock, show: this.#newShow({ stage, controls, finding }), position: 0, goal: 0 };
    this.play();
    controls.focus();
  }

  play() {
    const session = this.#session;

    if (session) {
      if (session.position === session.moves.length) {
        this.restart();
      }

      this.#aimAt(session, session.moves.length);
    }
  }

  pause() {
    if (this.#session) {
      this.#aimAt(this.#session, this.#session.position);
    }
  }

  /** Plays one move and pauses. A move that is running is cut short, so that no press is lost. */
  step() {
    const session = this.#session;

    if (session) {
      if (session.goal > session.position) {
        this.#advance(session, Infinity);
      }

      this.#aimAt(session, Math.min(session.position + 1, session.moves.length));
    }
  }

  /** Goes back to before the first move, and goes on playing if it was. */
  restart() {
    const session = this.#session;

    if (session) {
      const wasPlaying = session.goal > session.position && session.goal === session.moves.length;

      Object.assign(session, { position: 0, current: undefined, show: this.#newShow(session) });
      this.#aimAt(session, wasPlaying ? session.moves.length : 0);
    }
  }

  /** @param {number} speed */
  setSpeed(speed) {
    if (!(speed > 0 && Number.isFinite(speed))) {
      throw new RangeError(`The speed must be a positive number, not ${speed}`);
    }

    this.#speed = speed;
    this.#announce();
  }

  stop() {
    const session = this.#session;

    if (session) {
      this.#session = undefined;
      cancelAnimationFrame(this.#frame);
      session.stage.remove();
      session.unlock();

      if (session.controls.remove()) {
        this.#canvas.focus?.();
      }

      this.#announce();
    }
  }

  /** @param {Pick<Session, 'stage' | 'controls' | 'finding'>} session */
  #newShow({ stage, controls, finding }) {
    return new Show(stage, this.#elements, new Camera(this.#canvas, () => controls.height()), finding);
  }

  /**
   * @param {Session} session
   * @param {number} goal
   */
  #aimAt(session, goal) {
    let last = performance.now();

    const onFrame = () => {
      const now = performance.now();

      this.#frame = requestAnimationFrame(onFrame);
      this.#advance(session, Math.min(now - last, LONGEST_FRAME_MS) * this.#speed);
      last = now;

      if (session.position >= session.goal) {
        cancelAnimationFrame(this.#frame);
      }
    };

    cancelAnimationFrame(this.#frame);
    session.goal = goal;

    if (goal > session.position) {
      this.#frame = requestAnimationFrame(onFrame);
    }

    this.#announce();
  }

  /**
   * Lets time pass, up to the end of the move under way.
   *
   * @param {Session} session
   * @param {number} ms
   */
  #advance(session, ms) {
    if (!session.current) {
      const phases = session.show.phases(session.moves[session.position]);

      session.current = { phases, phase: /** @type {Phase} */ (phases.next().value), elapsed: 0 };
      session.controls.showLog(session.position + 1);
    }

    const { current } = session;

    current.elapsed += ms;

    while (current.elapsed >= current.phase.duration) {
      const next = current.phases.next();

      if (next.done) {
        return this.#finishMove(session);
      }

      current.elapsed -= current.phase.duration;
      current.phase = next.value;
    }

    const isStill = matchMedia('(prefers-reduced-motion: reduce)').matches;

    current.phase.draw(isStill ? 1 : current.elapsed / current.phase.duration);
  }

  /** @param {Session} session */
  #finishMove(session) {
    session.current = undefined;
    session.position++;

    if (session.position === session.moves.length) {
      session.show.conclude(session.finding);
    }

    this.#announce();
  }

  #announce() {
    const state = this.getState();

    if (state) {
      this.#session?.controls.update(state, Boolean(this.#session.current));
    }

    this.#eventBus.fire('soundness.playback.changed', { state });
  }
}

module.exports = { Playback };
