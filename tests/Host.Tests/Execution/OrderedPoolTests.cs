namespace EcsHybrid.Tests.Execution;

public class OrderedPoolTests
{
    private readonly OrderedPool<object> pool = new(5, () => new object());

    [Fact]
    public void Pieces_are_taken_in_order_and_their_posted_tasks_are_done()
    {
        var (taken, tasks) = (new List<long>(), 0);
        pool.Work(
            3,
            10_000,
            2,
            (_, i) => Dawdle(i),
            i =>
            {
                taken.Add(i);
                pool.Post(() => Interlocked.Increment(ref tasks));
                return i < 502;
            },
            () => true);
        Assert.Equal(Enumerable.Range(3, 500).Select(i => (long)i), taken);
        Assert.Equal(500, tasks);
    }

    [Fact]
    public void No_thread_waits_for_a_slow_piece_within_the_window()
    {
        using var later = new CountdownEvent(19);
        var overtaken = false;
        pool.Work(
            0,
            20,
            4,
            (_, i) => i == 0 ? overtaken = later.Wait(TimeSpan.FromMinutes(1)) : later.Signal(),
            _ => true,
            () => true);
        Assert.True(overtaken);
    }

    [Fact]
    public void The_first_failure_in_order_counts_and_none_past_the_end()
    {
        static long Make(object worker, long i) => Dawdle(i) < 40 ? i : throw new EcsException($"piece {i}");
        Assert.Equal(
            "piece 40",
            Assert.Throws<EcsException>(() => pool.Work(0, 100, 4, Make, _ => true, () => true)).Message);
        Assert.Null(Record.Exception(() => pool.Work(0, 100, 4, Make, i => i < 39, () => true)));
    }

    private static long Dawdle(long i)
    {
        Thread.SpinWait((int)(i * 7919 % 2000));
        return i;
    }
}
