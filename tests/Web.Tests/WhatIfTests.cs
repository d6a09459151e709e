using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Pawl.Web.Tests;

[Collection(nameof(SmallLab))]
public sealed class WhatIfTests(SmallLab lab)
{
    [Fact]
    public async Task A_click_foretells_what_the_real_cut_then_does_and_cuts_nothing_itself()
    {
        await using var browser = await lab.Open("router=madrid");
        var page = browser.Page;
        ConcurrentBag<string> methods = [];
        page.Request += Note;
        await SmallLab.IsWhole(browser);
        await browser.Click("edge[labLink = 'madrid-paris']");
        await browser.Press("#selection", "What if it failed?");
        await browser.Reads("#banner", "What if the link between madrid and paris failed?", "Nothing has been cut.");
        await browser.Reads("#forecast", "Nothing would be cut off. 24 routes on 6 routers would move.", "go with it: 10.0.5.0/24.");
        await browser.DrawsLinks(".supposed", "madrid-paris");
        await browser.Draws(".reroutes", "berlin", "lisbon", "london", "madrid", "paris", "vienna");
        await Wait.Until(() => browser.Drawn(".counted", "caption"), captions => captions.Contains("madrid\n9 moved"));
        await browser.Counts("#lab:visible", 0);
        await browser.Screenshot("small-what-if");

        await page.ReloadAsync();
        await browser.Press("#forecast .affected", "madrid");
        await browser.Reads("#changes", "madrid 10.255.0.6/32 moved cost 20, via paris cost 25, via milan");
        await browser.Counts("#changes tbody tr", 10);
        page.Request -= Note;
        Assert.Equal(["GET"], methods.Distinct());

        // The answer follows the network.
        await lab.Served.Cut("madrid-paris");
        await browser.Shows("#forecast", "No link joins madrid and paris");
        await browser.Press("#banner", "Back to live");
        await browser.Enter("#prefix", "10.255.0.6");
        await browser.Reads("#path", "cost 25", "milan +15");
        await browser.Draws(".supposed, .reroutes");
        await lab.Served.Cut("madrid-paris", isCut: false);

        void Note(object? sender, IRequest request) => methods.Add(request.Method);
    }

    [Fact]
    public async Task Single_points_of_failure_are_marked_and_any_router_or_link_can_be_tried()
    {
        await using var browser = await lab.Open("router=lisbon&mode=what-if");
        await SmallLab.IsWhole(browser);
        await browser.Shows("#status", "Showing a what-if");
        await browser.Draws(".single-point", "vienna");
        await browser.Reads("#changes", "vienna 192.0.2.0/24");
        await browser.Screenshot("small-single-points");

        await browser.Click("[label = 'vienna']");
        await browser.Shows("#forecast", "7 routes on 7 routers would be lost.");
        await browser.Draws(".loses", "berlin", "dublin", "lisbon", "london", "madrid", "milan", "paris");
        await browser.Reads("#changes", "lisbon 192.0.2.0/24 lost cost 20, via madrid no route", "lisbon 10.255.0.8/32 goes with it");
        await browser.Screenshot("small-what-if-router");

        // Berlin and vienna share a cable too, which must stay.
        await browser.Click("edge[labLink = 'exchange'][source = 'router 10.255.0.6']");
        await browser.Shows("#banner", "What if the link from berlin to 10.0.20.0/24 failed?");
        await browser.DrawsLinks(".supposed", "exchange");
        await browser.Reads("#changes", "berlin 10.255.0.3/32 moved cost 10, via paris cost 20, via vienna");

        await browser.Click(".network");
        await browser.Shows("#forecast", "A network fails by its links");
    }
}
