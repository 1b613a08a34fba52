# A test's context has what the case template, the module's setups and its group's setups return.
defmodule Choir.Case do
  use ExUnit.CaseTemplate

  setup do
    {:ok, hall: %{seats: 80}}
  end
end

defmodule Choir.SongTest do
  use Choir.Case

  setup :tune

  setup %{hall: hall} do
    %{crowd: %{size: hall.seats}} # keys seats: seats
  end

  describe "solo" do
    setup do: [singer: %{voice: :alto}]

    test "has one voice", context do
      assert context.singer.pitch # warning: key-missing
      assert context.song.key # keys song: hall, song, crowd, singer
    end
  end

  test "outside the group", context do
    assert context.singer.pitch
    assert context.song.tempo # warning: key-missing
  end

  defp tune(_context), do: %{song: %{key: :c}}
end
