# Each time that a fact is asked for, Facter compiles a pattern for each pair of a known fact and a blocked one.
module FacterBlocking
  private

  def construct_reject_lists(blocked, facts)
    start = Regexp.union(blocked.map { |name| /^#{name}/ })
    super(blocked, facts.select { |fact| fact.name.match?(start) })
  end

  Facter::FactLoader.prepend(self) if defined?(Facter::FactLoader)
end
