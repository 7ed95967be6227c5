from playwright.sync_api import expect

from tests.cast import new_study


def test_a_phone_in_a_crowd_gets_its_own_ranking_and_catches_up_with_the_last_answer(screen, server):
    owner = new_study(server.client, ["Lisbon", "Ghent"])
    me, other, *_ = [owner.invite(f"Guest {n}") for n in range(31)]
    me.says("Lisbon", "Ghent", 9)
    other.says("Ghent", "Lisbon", 4)
    owner.do("PATCH", "/round", revealed=True)
    phone = screen(f"{server.url}/k/{me.token}", phone=True)
    phone.goto(f"{server.url}/p/{owner.study_id}/results")
    group, own = (phone.locator(".beside > div").nth(side) for side in (0, 1))
    expect(group).to_contain_text("60.0%")  # √(9/4) to 1
    expect(own).to_contain_text("90.0%")

    # Each of these comes while the drawing for the one before may still be handed out.
    for ratio, share in ((1, "75.0%"), (4, "85.7%")):
        other.says("Lisbon", "Ghent", ratio)
        expect(group).to_contain_text(share)
    expect(phone.locator("[data-as-of]")).to_have_count(0)


def test_a_phone_with_a_question_follows_a_reveal_without_a_redraw(screen, server):
    owner = new_study(server.client)
    phone = screen(f"{server.url}/k/{owner.invite('One').token}", phone=True)
    note = phone.get_by_text("The results are revealed.")
    expect(phone.locator("[data-question]")).to_be_visible()
    expect(phone.locator("#status")).to_have_css("display", "none")  # the hidden note leaves no gap
    redraws = []
    phone.on("request", lambda request: "/questions" in request.url and redraws.append(request))
    for revealed in (True, False, True):
        owner.do("PATCH", "/round", revealed=revealed)
        expect(note).to_be_visible(visible=revealed)
    assert redraws == []

    owner.do("PATCH", "/round", revealed=False, open=False)
    expect(phone.locator("main h1")).to_have_text("This round is locked")


def test_the_reply_to_an_answer_does_not_undo_a_reveal_that_overtook_it(screen, server):
    owner = new_study(server.client)
    phone = screen(f"{server.url}/k/{owner.invite('One').token}", phone=True)
    note = phone.get_by_text("The results are revealed.")
    held = []
    phone.route("**/questions", lambda route: held.append(route), times=1)
    with phone.expect_request("**/questions"):
        phone.get_by_role("button", name="Skip").click()
    while not held:
        phone.wait_for_timeout(10)
    reply = held[0].fetch()
    with phone.expect_request(lambda request: "asking_stage=1" in request.url):
        owner.do("PATCH", "/round", revealed=True)
    expect(note).to_be_visible()
    held[0].fulfill(response=reply)
    expect(phone.get_by_text("Skipped.")).to_be_visible()
    expect(note).to_be_visible()


def test_a_resting_phone_gets_a_scene_that_is_drawn_already_with_its_page(screen, server):
    owner = new_study(server.client, ["Lisbon", "Ghent"])
    first, second = owner.invite("One"), owner.invite("Two")
    first.says("Lisbon", "Ghent", 9)
    second.says("Ghent", "Lisbon", 4)
    owner.do("PUT", "/scene", scene="ranking")
    owner.get("/result")
    early = screen(f"{server.url}/k/{first.token}", phone=True)
    expect(early.locator("#mirror")).to_contain_text("60.0%")  # √(9/4) to 1

    late, asked = screen("about:blank", phone=True), []
    late.on("request", lambda request: request.url.endswith("/scene") and asked.append(request))
    late.goto(f"{server.url}/k/{second.token}")
    expect(late.locator("#mirror")).to_contain_text("60.0%")
    assert asked == []

    second.says("Lisbon", "Ghent", 1)
    expect(late.locator("#mirror")).to_contain_text("75.0%")
    owner.do("PATCH", "/round", open=False)
    expect(late.locator("#resting h1")).to_have_text("This round is locked")
    owner.do("PUT", "/scene", scene="progress")
    expect(late.locator("#mirror")).to_be_empty()
