defmodule LayoutsTest do
  use ExUnit.Case, async: true

  import Project

  test "an umbrella, with a path dependency and test support, finds a configured binary" do
    shared =
      ~S[build_path: "../../_build", lockfile: "../../mix.lock", ] <>
        ~S[config_path: "../../config/config.exs", deps_path: "../../deps",]

    paths = ~S|elixirc_paths: if(Mix.env() == :test, do: ["lib", "test/support"], else: ["lib"]),|

    money =
      &"defmodule Money do\n  def zero :: (-> %<#{&1}: 0>)\n  def zero, do: %{#{&1}: 0}\nend\n"

    root =
      new(%{
        "mix.exs" => """
        defmodule Umbrella.MixProject do
          use Mix.Project
          def project, do: [apps_path: "apps"]
        end
        """,
        "config/config.exs" => ~s[import Config\nconfig :mapls, path: "tools/mapls"\n],
        "vendor/money/mix.exs" => mix_exs(:money),
        "vendor/money/lib/top.exm" => "def top, do: 1\n" <> money.("cents"),
        "apps/core/mix.exs" => mix_exs(:core, [{:money, path: "../../vendor/money"}], shared),
        "apps/core/lib/top.exm" =>
          "def top, do: 2\ndefmodule Core do\n  def f, do: Money.zero().cents + top\nend\n",
        "apps/core/test/test_helper.exs" => "ExUnit.start()",
        "apps/web/mix.exs" => mix_exs(:web, [{:core, in_umbrella: true}], shared <> paths),
        "apps/web/test/support/fake.exm" => "defmodule Fake do\n  def f, do: Core.f()\nend\n",
        "apps/web/test/test_helper.exs" => "ExUnit.start()",
        "apps/web/test/web_test.exs" => """
        defmodule WebTest do
          use ExUnit.Case
          test "support", do: assert(Fake.f() == 2)
        end
        """
      })

    File.mkdir!(Path.join(root, "tools"))
    File.ln_s!(System.fetch_env!("MAPLS"), Path.join(root, "tools/mapls"))
    output = mix!(root, ["test"], [{"MAPLS", nil}])
    assert output =~ ~r/1 test, 0 failures|1 passed/
    refute output =~ "warning"

    write(root, %{"vendor/money/lib/top.exm" => money.("pence")})
    assert {output, 1} = mix(root, ["test"])
    assert output =~ "key :cents is undefined"
  end

  test "a fetched dependency is erased unchecked, with its own dependencies in view" do
    repository = fn files ->
      root = new(files)
      commit = ~w(-c user.name=test -c user.email=test@example.com commit -qm first)
      for args <- [~w(init -q), ~w(add .), commit], do: {_, 0} = System.cmd("git", args, cd: root)
      root
    end

    bag =
      repository.(%{
        "mix.exs" => mix_exs(:bag),
        "lib/bag.ex" => "defmodule Bag do\n  def remove(list, x), do: list -- [x]\nend\n"
      })

    shelf =
      repository.(%{
        "mix.exs" => mix_exs(:shelf, [{:bag, git: bag}]),
        "lib/shelf.exm" => """
        defmodule Shelf do
          import Bag
          def rest, do: remove([1, 2], 1)
          def wrong :: (-> atom)
          def wrong, do: 1
        end
        """
      })

    root = new(%{"mix.exs" => mix_exs(:shop, [{:shelf, git: shelf}])})
    mix!(root, ["deps.get"])
    assert {[2], _} = run(root, "Shelf.rest()")
  end
end
