namespace EcsHybrid.Tests.Execution;

public class CrewTests
{
    private readonly Crew<object> crew = new(5, () => new object());

    [Fact]
    public void Pieces_are_taken_in_order_and_their_chores_are_done()
    {
        var (taken, chores) = (new List<long>(), 0);
        crew.Work(
            3,
            10_000,
            2,
            (_, i) => Dawdle(i),
            i =>
            {
                taken.Add(i);
                crew.Post(() => Interlocked.Increment(ref chores));
                return i < 502;
            },
            () => true);
        Assert.Equal(Enumerable.Range(3, 500).Select(i => (long)i), taken);
        Assert.Equal(500, chores);
    }

    [Fact]
    public void No_thread_waits_for_a_slow_piece_within_the_window()
    {
        using var later = new CountdownEvent(19);
        var overtaken = false;
        crew.Work(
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
        static long Make(object hand, long i) => Dawdle(i) < 40 ? i : throw new EcsException($"piece {i}");
        Assert.Equal(
            "piece 40",
            Assert.Throws<EcsException>(() => crew.Work(0, 100, 4, Make, _ => true, () => true)).Message);
        Assert.Null(Record.Exception(() => crew.Work(0, 100, 4, Make, i => i < 39, () => true)));
    }

    private static long Dawdle(long i)
    {
        Thread.SpinWait((int)(i * 7919 % 2000));
        return i;
    }
}
