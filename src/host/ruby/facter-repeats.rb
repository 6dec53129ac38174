require_relative 'facter-blocking'

# Spares Facter 4 the work that it would do many times over, with the same result. Where a release lacks one of these
# methods, it is only slower.
module FacterRepeats
  # Facter parses facter.conf anew for each fact that is looked up.
  module Config
    def refresh_config(path)
      super unless path == @parsed
      @parsed = path
    end
  end

  # A resolver runs all its commands again for each fact that the host lacks, such as an IPv6 address.
  module Commands
    def execute(command, *)
      outputs = FacterRepeats.outputs
      outputs ? (outputs[command] ||= super).dup : super
    end
  end

  class << self
    attr_reader :outputs

    # Facter's resolvers keep what they find, so the facts cost little when they are asked for later.
    def read_core_facts
      return unless defined?(Facter::FactManager)

      @outputs = {}
      Facter::FactManager.instance.resolve_core([], Facter::Options.get)
    ensure
      # A site's fact may run a command twice on purpose.
      @outputs = nil
    end
  end

  Facter::ConfigReader.singleton_class.prepend(Config) if defined?(Facter::ConfigReader)
  Facter::Core::Execution.singleton_class.prepend(Commands) if defined?(Facter::FactManager)
end
