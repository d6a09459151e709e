using Pawl.Protocol.Alarms;
using Pawl.Protocol.Authentication;

namespace Pawl.Protocol.Tests.Alarms;

public class KeyAlarmsTests
{
    private static readonly DateTimeOffset Start = new(2027, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly Key First =
        new(new(7), Algorithm.HmacSha256, Secret.FromText("first")) { Send = new(Start, Start.AddDays(100)) };
    private static readonly KeyChain Chain = new("backbone", [First]);

    private readonly List<(AlarmKind, bool)> _told = [];
    private readonly AlarmSet _alarms;

    public KeyAlarmsTests() => _alarms = new((alarm, raised) => _told.Add((alarm.Kind, raised)));

    [Theory]
    [InlineData(-1, AlarmKind.NoSendKey)]
    [InlineData(0, null)]
    [InlineData(86, null)]
    [InlineData(87, AlarmKind.KeyExpiring)]
    [InlineData(100, AlarmKind.LastKeyExpired)]
    public void Each_stage_of_the_last_keys_life_has_at_most_one_alarm(int day, AlarmKind? kind)
    {
        KeyAlarms.Review(_alarms, Chain, Start.AddDays(day));

        Assert.Equal(kind, _alarms.Raised.SingleOrDefault()?.Kind);
    }

    [Fact]
    public void An_alarm_is_told_once_keeps_its_start_and_names_the_key_and_the_remedy()
    {
        KeyAlarms.Review(_alarms, Chain, Start.AddDays(101));
        KeyAlarms.Review(_alarms, Chain, Start.AddDays(102));

        var alarm = Assert.Single(_alarms.Raised);
        Assert.Single(_told);
        Assert.Equal(Start.AddDays(101), alarm.Since);
        Assert.Matches("Key 7.*pawl keys rotate CONFIG --chain backbone", alarm.Message);
    }

    [Fact]
    public void A_new_key_clears_the_alarm_of_its_own_chain_only()
    {
        KeyAlarms.Review(_alarms, Chain, Start.AddDays(101));
        KeyAlarms.Review(_alarms, Chain with { Name = "access" }, Start.AddDays(101));

        KeyAlarms.Review(_alarms, Chain with { Keys = [First, First with { Id = new(8), Send = default }] }, Start.AddDays(102));

        Assert.Equal((AlarmKind.LastKeyExpired, false), _told[^1]);
        Assert.Contains("access", Assert.Single(_alarms.Raised).Message, StringComparison.Ordinal);
    }
}
