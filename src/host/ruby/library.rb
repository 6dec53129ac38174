# Loads Puppet's library, and spares it the work of starting that has no bearing on what it does.
require_relative 'late-providers'
require_relative 'stdlib-facts'

module PuppetLibrary
  class << self
    # While a run is prepared, nothing is installed, so what was missing a moment ago still is.
    attr_accessor :is_preparing

    # Raises nothing, since nobody may be listening yet.
    def load
      require 'puppet'
      require 'facter'
      directory = File.dirname(Puppet.method(:initialize_settings).source_location.first)
      StdlibFacts.stand_in(version: Puppet.version, library: directory)
      Puppet::Util::Autoload.singleton_class.prepend(Requiring::Marking, Searching)
      Kernel.singleton_class.prepend(Requiring)
      Puppet::Util::RubyGems::Gems18Source.prepend(KeepingGems)
      require_relative 'facter-blocking'
      LateProviders.install(directory)
    rescue StandardError, ScriptError => e
      @failure = e
    end

    def check
      raise @failure if @failure
    end
  end

  # Puppet's autoloader adds each file to $LOADED_FEATURES by hand and then loads it, after which Ruby indexes that whole
  # list anew. `require` comes to the same, and keeps the index.
  module Requiring
    module Marking
      def mark_loaded(name, file)
        Thread.current[:autoloading] = file
        loaded[cleanpath(name).chomp('.rb')] = [File.expand_path(file), File.mtime(file)]
      end
    end

    def load(file, *)
      return super unless file.equal?(Thread.current[:autoloading])

      begin
        require(File.expand_path(file)) || super
      rescue Exception
        $LOADED_FEATURES << File.expand_path(file)
        raise
      end
    end
  end

  # The autoloader looks for each file in every gem and module, and few of them have even its directory.
  module Searching
    def get_file(name, environment)
      narrowed(File.dirname(name), environment) { super }
    end

    def files_to_load(path, environment)
      narrowed(path, environment) { super }
    end

    def search_directories(environment)
      Thread.current[:search_directories] || super
    end

    private

    def narrowed(path, environment)
      return yield unless PuppetLibrary.is_preparing

      terms = [environment, Puppet.settings.app_defaults_initialized?, $LOAD_PATH.dup]
      @terms, @having = terms, { '.' => search_directories(environment) } unless @terms == terms
      Thread.current[:search_directories] = having(path)
      yield
    ensure
      Thread.current[:search_directories] = nil
    end

    def having(path)
      @having[path] ||= having(path[%r{.+(?=/)}] || '.').select { |root| File.directory?("#{root}/#{path}") }
    end
  end

  # Before each test for a library, Puppet has RubyGems read all its gems again.
  module KeepingGems
    def clear_paths
      super unless PuppetLibrary.is_preparing
    end
  end
end
