package dev.serai.workflow.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AnswerRoomTest {
    private static final long MB = 1 << 20;

    private final List<TurnBudget.Share> turns = new ArrayList<>();

    /** It has room for 10 MB of answers. */
    private final TurnBudget budget = new TurnBudget(3, 80 * MB, Runnable::run);

    @Test
    void answersBeyondTheBudgetComeOneAtATimeAndTheirTurnMustEnd() throws InterruptedException {
        IntStream.range(0, 3).forEach(turn -> budget.enter(0, turns::add));
        TurnBudget.AnswerRoom first = turns.get(1).forAnswer();
        first.await(16 * MB);
        first.await(MB);
        turns.get(2).forAnswer().await(1000);
        Thread sameRun = waitingFor(turns.get(1).forAnswer());
        Thread otherRun = waitingFor(turns.get(0).forAnswer());

        first.handOver(17 * MB);
        sameRun.join();
        assertThat(otherRun.isAlive()).isTrue();
        assertThat(turns.get(1).holds(17 * MB)).isFalse();

        turns.get(1).release();
        otherRun.join();
    }

    private static Thread waitingFor(TurnBudget.AnswerRoom room) {
        Thread call = new Thread(() -> {
            try {
                room.await(16 * MB);
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        });
        call.start();
        await().until(() -> call.getState() == Thread.State.WAITING);
        return call;
    }
}
