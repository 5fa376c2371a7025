/*
 * Locks, verdict and apply, for three vertices and two replicas.
 * README.md explains the variants, which check.sh selects with -D.
 *
 * The program is greedy colouring. Each vertex commits once, so the version of
 * its value is 0 before the commit and 1 after.
 */

#define VERTICES 3
#define REPLICAS 2
#define TASKS    4  /* one for each vertex, and one to reissue a vertex */
#define NONE     7

#define BIT(i)       (1 << (i))
#define HAS(set, i)  (((set) >> (i)) & 1)
#define EDGE(v, u)   ((v) + (u) - 1)
#define AT(r, i)     ((r) * VERTICES + (i))
#define NEAREST(t)   ((t) % REPLICAS)

#ifdef TRIANGLE
#define ADJACENT(v, u) ((v) != (u))
#else
#define ADJACENT(v, u) ((v) + (u) == 1 || (v) + (u) == 3)
#endif

/*
 * The certifier goes first whenever it can. That loses no behaviour: it is a
 * function of the journal, and all that it causes can still be delayed.
 */
#define JUDGED (len(journal) == 0)

mtype = { update, lost, givenUp };

/* kind, task, the neighbours read at version 1, the colour written */
chan journal = [1] of { mtype, byte, byte, byte };
/* From the certifier to a replica: release a task's locks, and commit a colour or 0. */
chan steps[REPLICAS] = [TASKS + 1] of { byte, byte };

/* Replicas. A task claims all its edges at once, so one flag stands for them. */
byte flag[REPLICAS * VERTICES] = NONE;  /* by vertex: the task that raised it */
byte turn[REPLICAS * VERTICES];         /* by edge: whose turn it is */
byte value[REPLICAS * VERTICES];        /* by vertex: its colour, or 0 */
byte claims[REPLICAS];                  /* tasks whose claim is on its way */
byte releases[REPLICAS];                /* tasks whose release is on its way */

/* The queue. */
byte vertex[TASKS];
byte ready;             /* tasks that a worker may start */
byte running;           /* tasks started and not yet submitted */
byte abandoned = NONE;  /* the task that was given up on */

/* The certifier. */
byte latest[VERTICES];  /* committed colours */

/* The paper's monitor. */
byte inside;    /* tasks that entered and have not been judged */
byte violated;  /* tasks that were inside together with a neighbour */
byte reported;  /* those of them that have been told */

/* Scratch, used only within one indivisible step. */
hidden byte i, j, used, expected;
hidden byte admitted, current;

inline smallestFree(colour) {
  colour = 1;
  do
  :: HAS(used, colour) -> colour++
  :: else -> break
  od
}

/*
 * One lock PUT: raise the flag and give every turn away. A turn matters only
 * while both its flags are up, so at other times it is kept at 0.
 */
inline claim(r, t) {
  flag[AT(r, vertex[t])] = t;
  for (i : 0 .. VERTICES - 1) {
    if
    :: ADJACENT(vertex[t], i) && flag[AT(r, i)] != NONE -> turn[AT(r, EDGE(vertex[t], i))] = i
    :: else
    fi
  }
  claims[r] = claims[r] & ~BIT(t)
}

inline enter(t) {
#ifdef ON_SILENCE
  for (i : 0 .. TASKS - 1) {
    if
    :: HAS(inside, i) && ADJACENT(vertex[t], vertex[i]) -> violated = violated | BIT(t) | BIT(i)
    :: else
    fi
  }
  inside = inside | BIT(t);
#ifdef INSTANT_REPORTS
  reported = violated;
#endif
#endif
  skip
}

/* One GET at the nearest replica: the rivals' flags, the turns and the values. */
inline read(r, t) {
  admitted = true;
  used = 0;
  for (i : 0 .. VERTICES - 1) {
    if
    :: ADJACENT(vertex[t], i) ->
       admitted = admitted && (flag[AT(r, i)] == NONE || turn[AT(r, EDGE(vertex[t], i))] == vertex[t]);
       versions = versions | ((value[AT(r, i)] != 0) << i);
       used = used | BIT(value[AT(r, i)])
    :: else
    fi
  }
  if
  :: admitted -> smallestFree(colour); enter(t)
  :: else -> versions = 0
  fi
}

inline submit(kind, t) {
  journal ! kind, t, versions, colour;
  running = running & ~BIT(t);
  versions = 0;
  colour = 0
}

proctype Worker(byte t) provided (JUDGED) {
  byte versions, colour;
end:
  do
  :: d_step {
       HAS(ready, t) && !HAS(releases[0] | releases[1], t) ->
       ready = ready & ~BIT(t);
       running = running | BIT(t);
       claims[1 - NEAREST(t)] = claims[1 - NEAREST(t)] | BIT(t);
       claim(NEAREST(t), t)
     }
  :: d_step {
       HAS(running, t) && colour == 0 ->
       read(NEAREST(t), t);
       if
       :: !admitted -> submit(lost, t)  /* a loser releases at once */
       :: else
       fi
     }
  :: d_step { colour != 0 -> submit(update, t) }
  od
}

proctype Replica(byte r) provided (JUDGED) {
  byte t, colour;
end:
  do
  :: d_step { HAS(claims[r], 0) -> claim(r, 0) }
  :: d_step { HAS(claims[r], 1) -> claim(r, 1) }
  :: d_step { HAS(claims[r], 2) -> claim(r, 2) }
  :: d_step { HAS(claims[r], 3) -> claim(r, 3) }
  :: d_step {
       steps[r] ? t, colour;
       if
       :: colour != 0 -> value[AT(r, vertex[t])] = colour
       :: else
       fi;
       if
       :: flag[AT(r, vertex[t])] == t ->
          for (i : 0 .. VERTICES - 1) {
            if
            :: ADJACENT(vertex[t], i) -> turn[AT(r, EDGE(vertex[t], i))] = 0
            :: else
            fi
          }
          flag[AT(r, vertex[t])] = NONE
       :: else
       fi;
       /* A claim that arrives after its release is ignored. */
       claims[r] = claims[r] & ~BIT(t);
       releases[r] = releases[r] & ~BIT(t);
       t = 0; colour = 0
     }
  od
}

/* Sets current to the verdict on an update, and expected to a serial run's colour. */
inline judge() {
  current = true;
  used = 0;
  for (i : 0 .. VERTICES - 1) {
    if
    :: ADJACENT(vertex[t], i) ->
       current = current && HAS(versions, i) == (latest[i] != 0);
       used = used | BIT(latest[i])
    :: else
    fi
  }
  smallestFree(expected);
#ifdef ON_SILENCE
  current = !HAS(reported, t);
#endif
#ifndef SKIP_PENDING_CHECK
  current = current && latest[vertex[t]] == 0;
#endif
}

proctype Certifier() {
  mtype kind;
  byte t, versions, colour;
end:
  do
  :: d_step {
       journal ? kind, t, versions, colour;
       judge();
       if
       :: kind == update && current ->
          assert(latest[vertex[t]] == 0);  /* at most once */
#if defined(ON_SILENCE) && !defined(INSTANT_REPORTS)
          /* Look only for a wrong commit whose report was still on its way. */
          assert(colour == expected || !HAS(violated, t));
#else
          assert(colour == expected);      /* serializable */
#endif
          latest[vertex[t]] = colour
       :: else ->
          colour = 0;
          if
          :: kind == givenUp -> vertex[TASKS - 1] = vertex[t]; ready = ready | BIT(TASKS - 1)
          :: kind != givenUp && t != abandoned && latest[vertex[t]] == 0 -> ready = ready | BIT(t)
          :: else
          fi
       fi;
       for (j : 0 .. REPLICAS - 1) {
         steps[j] ! t, colour;
         releases[j] = releases[j] | BIT(t)
       }
       inside = inside & ~BIT(t);
       violated = violated & ~BIT(t);
       reported = reported & ~BIT(t);
       kind = 0; t = 0; versions = 0; colour = 0
     }
  od
}

#ifdef ON_SILENCE
/* The paper's monitor misses nothing, but takes its time. */
proctype Monitor() provided (JUDGED) {
end:
  do
  :: d_step { reported != violated -> reported = violated }
  od
}
#else
/* Gives up on one running task, whose worker goes on. Task 2 mirrors task 0. */
proctype Coordinator() provided (JUDGED) {
end:
  if
  :: d_step { HAS(running, 0) -> abandoned = 0; journal ! givenUp, 0, 0, 0 }
  :: d_step { HAS(running, 1) -> abandoned = 1; journal ! givenUp, 1, 0, 0 }
  fi
}
#endif

init {
  atomic {
    vertex[1] = 1;
    vertex[2] = 2;
    ready = BIT(0) | BIT(1) | BIT(2);
    run Worker(0); run Worker(1); run Worker(2); run Worker(3);
    run Replica(0); run Replica(1);
    run Certifier();
#ifdef ON_SILENCE
    run Monitor()
#else
    run Coordinator()
#endif
  }
  /* When nothing can move, the job must be done. */
  timeout;
  d_step {
    assert(running == 0 && len(journal) == 0);
    for (i : 0 .. VERTICES - 1) {
      assert(latest[i] != 0);
      for (j : 0 .. REPLICAS - 1) {
        assert(value[AT(j, i)] == latest[i] && flag[AT(j, i)] == NONE)
      }
    }
#ifdef EXPECT_NO_END
    assert(abandoned == NONE);
#endif
    skip
  }
}
