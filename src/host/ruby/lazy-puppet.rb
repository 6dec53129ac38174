# Under Puppet, a fact finds Puppet's library loaded, with all that this requires and patches. Loading it takes longer
# than all core facts, so here it waits until a fact misses something.
require_relative 'library'

module LazyPuppet
  Installed = Struct.new(:version, :directory)
  OF_PUPPET = %r{\Apuppet(/|\.rb\z|\z)}.freeze
  # Code within which Puppet cannot be loaded: that would count against a time limit, or show other threads half a
  # library. And code that asks whether a library is loaded, which misses nothing.
  CANNOT_WAIT = /^[ \t]*([^#\s].*)?((?i:timeout)|\bThread\b|const_defined\?|\bdefined\?[\s(:]*(?!Facter\b|Gem\b)[A-Z])/.freeze

  module OfObjects
    private

    def require(name)
      return super unless name.to_s.match?(OF_PUPPET)

      LazyPuppet.start
      super
      # An autoload counts as failed unless it gets true.
      true
    end

    # Such as Dir.mktmpdir, or the File.exists? that Puppet puts back.
    def method_missing(name, *arguments, &block)
      return super if nil.equal?(self) || respond_to?(name, true)

      LazyPuppet.start
      __send__(name, *arguments, &block)
    end
    ruby2_keywords :method_missing if respond_to?(:ruby2_keywords, true)

    # Without this, Ruby would try conversions such as to_ary through method_missing.
    def respond_to_missing?(*)
      super
    end
  end

  module OfModules
    def const_missing(name)
      LazyPuppet.start
      const_get(name)
    end
  end

  module OfKernel
    def load(file, *)
      # Facter takes its own config.rb and version.rb for files of facts.
      LazyPuppet.start_if_needed_by(file) unless $LOADED_FEATURES.include?(file)
      super
    end

    def require(name)
      LazyPuppet.start if name.to_s.match?(OF_PUPPET)
      super
    end
  end

  class << self
    # Nil if the host has no Puppet. It leaves nothing of Puppet defined.
    def installed
      require 'puppet/version'
      file = $LOADED_FEATURES.delete($LOADED_FEATURES.grep(%r{/puppet/version\.rb\z}).last)
      Installed.new(Object.send(:remove_const, :Puppet).version, file.delete_suffix('/puppet/version.rb'))
    rescue LoadError
      nil
    end

    # The block runs once Puppet is loaded.
    def when_needed(&set_up)
      @set_up = set_up
      Object.autoload(:Puppet, 'puppet')
      Object.include(OfObjects)
      Module.prepend(OfModules)
      Kernel.singleton_class.prepend(OfKernel)
    end

    def start_if_needed_by(*files)
      start if files.any? { |file| File.file?(file) && File.binread(file).match?(CANNOT_WAIT) }
    end

    def start
      [OfObjects, OfModules, OfKernel].each do |hooks|
        (hooks.instance_methods + hooks.private_instance_methods).each { |name| hooks.send(:remove_method, name) }
      end
      PuppetLibrary.load
      PuppetLibrary.check
      PuppetLibrary.is_preparing = true
      @set_up.call
      is_started = true
    ensure
      # Facter would put this down to one fact, and leave half a Puppet to the others.
      unless is_started
        $stderr.puts "Puppet's library does not start: #{$! || 'a fact ran out of time'}"
        exit!(1)
      end
    end
  end
end
